import type { ValueType } from '../types/value-type';

const isCommaFree = ({ def }: ValueType): boolean => def.single?.isCommaFree === true;

// No client writes an element as `000` or `050` after one that it has not padded.
const THOUSANDS = /(?:^|,)\s*[+-]?[1-9]\d{0,2},0\d\d(?:,|$)/;
// ISO 8601 allows a comma before the fraction of a second.
const COMMA_BEFORE_DATE = /,(?= ?\d{4}-\d\d-)/;

/** Whether {@link splitAtCommas} separates all values of the type, so that a client may join them. */
export function splitsAtCommas(element: ValueType): boolean {
  if (element.format) return false;
  if (element.kind === 'anyOf')
    return element.members.every((member) => member.kind !== 'date' && splitsAtCommas(member));
  if (element.kind === 'enum') return element.values.every((value) => !`${value}`.includes(','));
  return element.kind === 'date' || isCommaFree(element);
}

/** Splits `4,5,6`, unless a comma could be part of an element. `1,000` is left whole. */
export function splitAtCommas(text: string, element: ValueType): string[] {
  if (!text.includes(',')) return [text];
  if (element.kind === 'anyOf') {
    const isWhole = (member: ValueType): boolean => splitAtCommas(text, member).length === 1;
    return !splitsAtCommas(element) || element.members.some(isWhole) ? [text] : text.split(',');
  }
  if (element.kind === 'date') return text.split(COMMA_BEFORE_DATE);
  const isGrouped = THOUSANDS.test(text);
  if (element.kind !== 'enum') {
    return isCommaFree(element) && !isGrouped ? text.split(',') : [text];
  }
  const mayHoldComma = (value: string | number): boolean =>
    typeof value === 'string' ? value.includes(',') : isGrouped;
  return element.values.some(mayHoldComma) ? [text] : text.split(',');
}

// An element is a run of quoted strings, `<…>` references, weekdays with their comma, and other
// characters. Each alternative stops where the next attempt would start, which keeps time linear.
const HEADER_ELEMENT =
  /(?:"(?:[^"\\]|\\.)*"?|<[^<>]*>|\b(?:Mon|Tue|Wed|Thu|Fri|Sat|Sun)[a-z]{0,6}, (?=\d\d?[ -][A-Z][a-z]{2}[ -]\d\d)|[^,"])+/g;

/** Splits a header at its commas (RFC 9110, section 5.6), except in quotes, `<…>` and dates. */
export function splitHeader(header: string): string[] {
  const elements = header.match(HEADER_ELEMENT) ?? [];
  return elements.map((element) => element.trim()).filter((element) => element !== '');
}
