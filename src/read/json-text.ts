import { innermostType, innermostTypes, type ValueType } from '../declare/value-type';
import { isExactInDouble } from './numbers';

const MAY_BE_INEXACT = /\d[\d.]{15}|[eE]-\d{3}/;
const QUOTE_OR_NUMBER = /\\.|"|-?\d[\d.eE+-]*/g;

/** `JSON.parse` rounds silently, so only the source text shows which numbers have lost digits. */
export function inexactNumbersIn(text: string): Set<number> | undefined {
  if (!MAY_BE_INEXACT.test(text)) return undefined;
  const numbers = new Set<number>();
  let inString = false;
  for (const [token] of text.matchAll(QUOTE_OR_NUMBER)) {
    if (token === '"') inString = !inString;
    else if (!inString && !isExactInDouble(token)) numbers.add(Number(token));
  }
  return numbers;
}

/** Looks at undeclared keys too, since the app may go on to log or store the body. */
export function isDeeperThan(value: unknown, limit: number): boolean {
  if (typeof value !== 'object' || value === null) return false;
  if (limit === 0) return true;
  const members: unknown[] = Array.isArray(value) ? value : Object.values(value);
  for (const member of members) {
    if (typeof member === 'object' && isDeeperThan(member, limit - 1)) return true;
  }
  return false;
}

/** The value of JSON text, or `undefined` if it is malformed. */
export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** Whether the input is a string that starts as a JSON object or list does. */
export function looksLikeJson(input: unknown): input is string {
  return typeof input === 'string' && /^\s*[[{]/.test(input);
}

/** Whether a form may give a value of the type as JSON text. Mostly, no plain value looks like it. */
export function takesJsonText(type: ValueType): boolean {
  // In an `anyOf`, only JSON can tell a list of one element from a single value.
  if (type.kind === 'anyOf')
    return type.members.some((member) =>
      member.kind === 'list' ? innermostType(member).kind !== 'file' : takesJsonText(member),
    );
  if (type.kind !== 'list')
    return type.kind === 'object' || type.kind === 'oneOf' || type.kind === 'map';
  const { element } = type;
  return (
    takesJsonText(element) ||
    (element.kind === 'list' && innermostType(element).kind !== 'file') ||
    innermostTypes(element).every(({ kind }) => !['string', 'json', 'file', 'enum'].includes(kind))
  );
}
