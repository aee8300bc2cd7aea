import { isContainer, nameOfType } from '../declare/value-type';
import { defaultMessageOf } from '../errors/default-message';
import { createError } from '../errors/object-error';
import type { Place } from '../errors/place';
import type { Failure, Run } from '../errors/run';
import type { Wording } from '../messages/resolvable';
import { spellsWholeNumber } from './numbers';
import { isBlank, type Slot, UndecodableText } from './reader';

/** A failure that has been reported and leaves nothing behind. */
export const FAILED: Failure = {};

/** The wording for a key that has to be sent. */
export const REQUIRED: Wording = { code: 'required' };
/** The wording for a `null` that can be neither bound nor left out. */
export const NOT_NULL: Wording = { code: 'NotNull' };

/** The wording for a key that no field may take. */
export const UNKNOWN_FIELD: Wording = { code: 'unknownField' };

const mismatch = (key: string, values?: Wording['values']): Wording => ({
  code: 'typeMismatch',
  key: `typeMismatch.${key}`,
  values,
});
const WRONG_FORMAT: Wording = { code: 'typeMismatch' };
const NOT_SINGLE = mismatch('single');
const NOT_DECODABLE = mismatch('encoding');
const UNSAFE_INTEGER = mismatch('Integer.range', {
  min: Number.MIN_SAFE_INTEGER,
  max: Number.MAX_SAFE_INTEGER,
});

/** Reports an error that was found while binding. */
export function reportAt(run: Run, place: Place, wording: Wording, input: unknown): void {
  if (run.stopped) return;
  const args = [place.label];
  const defaultMessage = defaultMessageOf(wording, place.label, args, input);
  run.add(createError({ place, origin: 'binding', wording }, input, args, defaultMessage));
}

/** The wording for data that is nested beyond the limit. */
export function tooDeep(limit: number): Wording {
  return { code: 'tooDeep', key: 'tooDeep.limit', values: { limit } };
}

/** Refuses the whole input for its depth. Gives `undefined`, for a reader to return. */
export function reportTooDeep(run: Run, limit: number): undefined {
  reportAt(run, run.placeAt(0), tooDeep(limit), undefined);
  run.stopped = true;
  return undefined;
}

/** The wording for a value that is not one of `values`. */
export function notOneOf(values: Iterable<string | number>): Wording {
  return mismatch('Enum', { values: [...values] });
}

const usualWordings = new WeakMap<Slot, Wording>();

function usualWordingFor({ type }: Slot): Wording {
  if (type.kind === 'enum') return notOneOf(type.values);
  const isObject = type.kind === 'object' || type.kind === 'map';
  return mismatch(isObject ? 'Object' : `${nameOfType(type)}`);
}

function wordingFor(slot: Slot, input: unknown, run: Run): Wording {
  const { type } = slot;
  if (input instanceof UndecodableText) return NOT_DECODABLE;
  if (slot.converted) return WRONG_FORMAT;
  const hasParts = isContainer(type) || ['object', 'oneOf', 'json', 'file'].includes(type.kind);
  if (Array.isArray(input) && !hasParts && run.subject.isText) return NOT_SINGLE;
  if (type.kind === 'integer' && spellsWholeNumber(input) && !Number.isSafeInteger(Number(input))) {
    return UNSAFE_INTEGER;
  }
  let wording = usualWordings.get(slot);
  if (!wording) usualWordings.set(slot, (wording = usualWordingFor(slot)));
  return wording;
}

/** Reports that the input at the current position is not of the slot's type. */
export function reportMismatch(slot: Slot, input: unknown, run: Run, depth: number): void {
  if (!run.stopped) reportAt(run, run.placeAt(depth), wordingFor(slot, input, run), input);
}

/** Finds out why a reader gave no value: the input means `null`, or else it is an error. */
export function settle(slot: Slot, input: unknown, run: Run, depth: number): Failure | null {
  const { outcome } = run;
  run.outcome = undefined;
  if (outcome !== undefined) return outcome;
  if (input === null || input === undefined || (slot.blankIsNull && isBlank(input))) return null;
  reportMismatch(slot, input, run, depth);
  return FAILED;
}
