import { ABSENT, isCount, valueOf } from '../placeholder-values';
import type { MessageRequest } from '../resolvable';

const WORDS = /^[\p{L}\p{M}\p{N}]+(?:[ ._-][\p{L}\p{M}\p{N}]+)*$/u;
const MAX_WORDS_LENGTH = 100;

/** Whether a value is a number, a boolean or plain words, with which no syntax can be spelled. */
export function isPlainValue(value: unknown): value is string | number | boolean {
  if (typeof value === 'string') return value.length <= MAX_WORDS_LENGTH && WORDS.test(value);
  return typeof value === 'number' || typeof value === 'boolean';
}

/** The name of the input that holds an error's first numeric argument. No placeholder can have it. */
export const FIRST_NUMBER = '';

/** An error's value as i18next may see it, or `undefined` if it has to be inserted after `t()`. */
export function inputOf(
  name: string,
  request: MessageRequest,
): string | number | boolean | undefined {
  const value = name === FIRST_NUMBER ? request.arguments?.find(isCount) : valueOf(name, request);
  if (value === ABSENT || !isPlainValue(value)) return undefined;
  return typeof value === 'string' && /^(field|validatedValue)\b/.test(name) ? undefined : value;
}
