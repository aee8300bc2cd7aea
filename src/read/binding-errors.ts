import { defaultMessageOf } from '../errors/default-message';
import { createError, type RecordedError } from '../errors/object-error';
import { isSecret } from '../errors/secrets';
import { formatBytes } from '../messages/byte-size';
import type { Wording } from '../messages/resolvable';
import type { FieldPath } from '../paths/field-path';
import type { Run } from '../run/run';
import { Unbound } from '../run/unbound';
import { isScalarShape, shapesOf } from '../types/shapes';
import { filesOfList, isEmptyFileInput } from '../types/single/uploaded-file';
import type { ValueType } from '../types/value-type';
import { isBlank, UndecodableText, type ValueReader } from './reader';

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
/** The wording for a value that the app's own code has refused. */
export const WRONG_FORMAT: Wording = { code: 'typeMismatch' };
const NOT_SINGLE = mismatch('single');
const NOT_DECODABLE = mismatch('encoding');
const MALFORMED_JSON = mismatch('syntax');

/** An error that was found while binding. */
export function bindingError(
  run: Run,
  path: FieldPath,
  wording: Wording,
  input: unknown,
  provisional = false,
): RecordedError {
  const args = [path.label];
  const shown = isSecret(path, input, run.input !== undefined) ? undefined : input;
  const defaultMessage = defaultMessageOf(wording, path.label, args, shown);
  const detail = { path, origin: 'binding', wording, provisional } as const;
  return createError(detail, shown, args, defaultMessage);
}

/** Reports such an error. */
export function reportAt(
  run: Run,
  path: FieldPath,
  wording: Wording,
  input: unknown,
  provisional = false,
): void {
  if (!run.stopped) run.report(bindingError(run, path, wording, input, provisional));
}

/**
 * Reports a field that `requiredByDefault` asks for. Whether its `@NotBlank` or the like will run
 * depends on groups and conditions, so `required` is reported now and replaced if one does.
 */
export function reportMissing(run: Run, depth: number, input: unknown): void {
  reportAt(run, run.cursor.pathAt(depth), REQUIRED, input, true);
}

/** The wording for data that is nested beyond the limit. */
export function tooDeep(limit: number): Wording {
  return { code: 'tooDeep', key: 'tooDeep.limit', values: { limit } };
}

/** The wording for a form with more keys or files than the limit. */
export const TOO_MANY_FIELDS: Wording = { code: 'bodyTooLarge', key: 'bodyTooLarge.fields' };

/** The wording for a body that is larger than the limit. */
export function tooManyBytes(limit: number): Wording {
  return {
    code: 'bodyTooLarge',
    key: 'bodyTooLarge.bytes',
    values: { size: formatBytes(limit), limit },
  };
}

/** The wording for files that together are larger than the limit. */
export function filesTooLarge(limit: number): Wording {
  return { ...tooManyBytes(limit), key: 'bodyTooLarge.files' };
}

/** Refuses the whole input. */
export function reportRefusal(run: Run, wording: Wording): void {
  reportAt(run, run.cursor.pathAt(0), wording, undefined);
  run.stopped = true;
}

/** Refuses the whole input for its depth. Gives `undefined`, for a reader to return. */
export function reportTooDeep(run: Run, limit: number): undefined {
  reportRefusal(run, tooDeep(limit));
  return undefined;
}

/** The wording for an input that is not of a type. */
export function mismatchOf(type: ValueType, input?: unknown): Wording {
  if (type.format) {
    const { isNumeric, pattern } = type.format;
    return isNumeric
      ? mismatch('DateTimeFormat.epoch', { pattern })
      : mismatch('DateTimeFormat', { pattern });
  }
  const own = type.def.mismatch?.(type, input);
  return mismatch(own?.key ?? `${type.def.name(type)}`, own?.values);
}

/** The wording for an input that a reader has refused. */
export function mismatchFor(reader: ValueReader, input: unknown, run: Run): Wording {
  const { type } = reader;
  if (input instanceof UndecodableText) return NOT_DECODABLE;
  const declared = declaredMismatchOf(type);
  if (declared) return declared;
  // The app's converter has a format of its own, so the usual one is not what was expected.
  if (reader.position.converter) return WRONG_FORMAT;
  if (Array.isArray(input) && run.input?.isText && shapesOf(type).every(isScalarShape))
    return NOT_SINGLE;
  if (run.input?.isMalformedJson?.(input, type)) return MALFORMED_JSON;
  return reader.mismatch?.(input, run) ?? mismatchOf(type, input);
}

/** Reports that the input at the current position is not of the reader's type. */
export function reportMismatch(reader: ValueReader, input: unknown, run: Run, depth: number): void {
  if (!run.stopped) reportAt(run, run.cursor.pathAt(depth), mismatchFor(reader, input, run), input);
}

/** Says why a reader gave no value. If the input was of the wrong type, reports a `typeMismatch`. */
export function whyUnbound(
  result: unknown,
  reader: ValueReader,
  input: unknown,
  run: Run,
  depth: number,
): Unbound {
  if (result === Unbound.NULL && reader.refusesEmpty && isBlank(input)) {
    reportAt(run, run.cursor.pathAt(depth), REQUIRED, input);
    return Unbound.FAILED;
  }
  if (result instanceof Unbound) return result;
  if (input === null || input === undefined || (reader.blankIsNull && isBlank(input)))
    return Unbound.NULL;
  if (reader.type.kind === 'file' && isEmptyFileInput(input)) return Unbound.NULL;
  if (filesOfList(input)?.length === 0) return Unbound.NULL;
  reportMismatch(reader, input, run, depth);
  return Unbound.FAILED;
}

/** The wording that the outermost `defineType` with a `message` has given to a type. */
export function declaredMismatchOf(type: ValueType): Wording | undefined {
  const message = type.aliases?.findLast((alias) => alias.message)?.message;
  return message ? { ...WRONG_FORMAT, message, declared: true } : undefined;
}
