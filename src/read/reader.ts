import type { Wording } from '../messages/resolvable';
import type { FieldModel } from '../model/field-model';
import type { Position } from '../positions/position';
import type { Run } from '../run/run';
import { Unbound } from '../run/unbound';
import type { ValueType } from '../types/value-type';

/**
 * Converts one input value, whose path is the first `depth` keys of the run's cursor. The result is:
 *
 * - the converted value;
 * - `undefined`, if the input is not of the type. Nothing has been reported: the caller passes it
 *   to `whyUnbound`, which tells a missing or blank input from a `typeMismatch`;
 * - an `Unbound`, if the reader knows the reason itself and has reported any error.
 *
 * A reader never throws for bad input. It reports the errors of the parts beneath its value, and
 * moves the cursor before it reads a part. An object whose fields have errors is still a value.
 */
export type Read = (input: unknown, run: Run, depth: number) => unknown;

/** A {@link Read} that binds onto an object that is already there, or makes one if there is none. */
export type ReadInto = (
  input: unknown,
  target: object | undefined,
  run: Run,
  depth: number,
) => unknown;

/** Whether the result of a {@link Read} is a converted value. */
export function isValue(result: unknown): boolean {
  return result !== undefined && !(result instanceof Unbound);
}

/** The ways to read one type. */
export interface ReadMethods {
  readonly read: Read;
  /** Set for a DTO. An update may give other types one. */
  readonly readInto?: ReadInto | undefined;
  /** Whether `read` may return an `Unbound`. */
  readonly returnsUnbound?: boolean | undefined;
  /** What to tell a client about an input that `read` refuses, in place of the type's own words. */
  readonly mismatch?: ((input: unknown, run: Run) => Wording) | undefined;
}

/** How the values at one position are read. */
export interface ValueReader extends ReadMethods {
  readonly position: Position;
  readonly type: ValueType;
  /** Whether blank text means `null` here. */
  readonly blankIsNull: boolean;
  /** Whether a string that counts as `null` is reported as `required`. */
  readonly refusesEmpty?: boolean;
}

/** How one field is read. */
export interface FieldReader {
  readonly field: FieldModel;
  readonly reader: ValueReader;
  /** `'byDefault'` asks only that the field ends up with a value, which it may already have. */
  readonly required: boolean | 'byDefault';
}

/** What to do with keys that no field is declared for. */
export type UnknownFields = 'ignore' | 'reject' | 'reject-misspelled';

/** Takes the place, in the input, of a string whose bytes are not valid in their encoding. */
export class UndecodableText {
  constructor(readonly encoded: string) {}

  toString(): string {
    return this.encoded;
  }

  toJSON(): string {
    return this.encoded;
  }
}

/** Whether the input is an object with keys, as opposed to a list or a single value. */
export function isRecord(input: unknown): input is Record<string, unknown> {
  if (typeof input !== 'object' || input === null || input instanceof UndecodableText) return false;
  return Object.prototype.toString.call(input) === '[object Object]';
}

/** Whether the input is text with nothing in it but white space. */
export function isBlank(input: unknown): boolean {
  return typeof input === 'string' && input.trim() === '';
}
