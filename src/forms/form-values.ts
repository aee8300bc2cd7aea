import { httpDateToIso } from '../formats/http-date';
import type { Position } from '../positions/position';
import { membersOf } from '../types/shapes';
import { readBoolean } from '../types/single/boolean';
import { readDate } from '../types/single/date';
import { separatorAt } from './form-fields';
import { splitAtCommas, splitHeader } from './text-lists';

/** Where flat keys come from. `'object'` is a program's own object, whose values need not be text. */
export type KeySource = 'form' | 'query' | 'params' | 'headers' | 'cookies' | 'object';

const SPACE_BEFORE_OFFSET = /^(\d{4}-\d\d-\d\d[T ]\d\d:\d\d[\d:.,]*) (\d\d(?::?\d\d)?)$/i;
const THOUSANDS_OR_FRACTION = /^\s*[+-]?[1-9]\d{0,2}\.000\s*$/;

/** Whether HTML forms are submitted to this source, with their hidden inputs. */
export function takesHtmlForms(source: KeySource): boolean {
  return source === 'form' || source === 'query';
}

/** Whether the app has said how the text here is written, so that none of it may be rewritten. */
function hasOwnFormat(position: Position): boolean {
  return position.isConverted || position.type.format !== undefined;
}

/** Rewrites a source's own way of writing a date as ISO 8601. */
export function withIsoDate(text: string, position: Position, source: KeySource): string {
  if (position.type.kind !== 'date' || hasOwnFormat(position)) return text;
  let iso: string | undefined;
  if (source === 'headers') iso = httpDateToIso(text);
  // The plus of `+02:00` is decoded as a space unless the client has escaped it.
  else if (takesHtmlForms(source)) iso = text.replace(SPACE_BEFORE_OFFSET, '$1+$2');
  // An error shows what was sent.
  return iso !== undefined && iso !== text && readDate(iso) ? iso : text;
}

/** Whether a person has typed a whole number as `2.000`, which is two thousand in much of the world. */
export function isAmbiguousInteger(value: unknown, position: Position, source: KeySource): boolean {
  if (source !== 'form' || typeof value !== 'string' || !THOUSANDS_OR_FRACTION.test(value))
    return false;
  return position.members.some(
    ({ type, isConverted }) => !isConverted && (type.kind === 'integer' || type.kind === 'bigint'),
  );
}

/** The one value that several stand for at a position that takes one, if that is certain. */
export function singleValueOf(
  values: readonly unknown[],
  position: Position,
  source: KeySource,
): unknown {
  // Express 5 gives a wildcard as a list of path segments.
  if (source === 'params' && values.length > 0)
    return values.every((one) => typeof one === 'string') ? values.join('/') : undefined;
  // `name[]=a`, which another parser has made a list of one, stays a list.
  if (!takesHtmlForms(source) || values.length < 2) return undefined;
  // Rails and Yii put an empty hidden input before radio buttons and file inputs.
  const chosen = values.filter((value) => value !== '');
  if (chosen.length <= 1) return chosen[0] ?? '';
  // Rails and ASP.NET pair a checkbox with a hidden input that says false, in opposite orders.
  const takesBoolean = membersOf(position.type).some(({ kind }) => kind === 'boolean');
  if (source !== 'form' || !takesBoolean || values.length !== 2) return undefined;
  const [first, second] = values.map((value) => readBoolean(value));
  const isPair = first !== undefined && second === !first;
  return isPair ? values[first ? 0 : 1] : undefined;
}

/** The elements that one string stands for in a list. An index names one element. */
export function splitValue(
  text: string,
  list: Position,
  element: Position,
  source: KeySource,
  hasIndex: boolean,
): string[] {
  if (source === 'object' || list.type.kind !== 'list') return [text];
  const separator = separatorAt(list);
  if (separator !== undefined && (source !== 'headers' || separator !== ',')) {
    // Node joins the lines of a repeated header with commas.
    const values = source === 'headers' ? splitHeader(text) : [text];
    const pieces = values.flatMap((value) => (value === '' ? [] : value.split(separator)));
    return source === 'headers' ? pieces.map((piece) => piece.trim()) : pieces;
  }
  if (source === 'headers') return splitHeader(text);
  // In a form, a comma is something that a person has typed.
  const splits = source !== 'form' && !hasIndex && !hasOwnFormat(element);
  return splits ? splitAtCommas(text, element.type) : [text];
}
