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
