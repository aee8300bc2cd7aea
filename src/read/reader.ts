import type { Bindings } from '../codegen/generate';
import type { FieldModel } from '../declare/field-model';
import type { ValueType } from '../declare/value-type';
import type { Run } from '../run/run';
import { Unbound } from '../run/unbound';
import type { FieldFilter } from './field-filter';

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

/** {@link isValue} as source, for a variable that holds the result of `reader`. */
export function isValueSource(reader: ValueReader, result: string, bindings: Bindings): string {
  // The second test is left out where it cannot fail, since it would run for every field.
  return reader.returnsUnbound
    ? `(${result} !== undefined && !(${result} instanceof ${bindings.add(Unbound)}))`
    : `(${result} !== undefined)`;
}

/** How the values at one position are read. */
export interface ValueReader {
  readonly type: ValueType;
  readonly read: Read;
  /** Whether blank text means `null` here. */
  readonly blankIsNull: boolean;
  /** Whether a string that counts as `null` is reported as `required`. */
  readonly refusesEmpty?: boolean;
  /** Whether the app's converter reads it, so that the usual format is not the expected one. */
  readonly converted: boolean;
  /** Whether `read` may return an `Unbound`. */
  readonly returnsUnbound?: boolean;
  /** For a DTO: source that does what `read` does, with `input` and `depth`, and sets `result`. */
  readonly source?: (bindings: Bindings) => string;
  /** Set for a DTO. `IntoReaders` may give other types one. */
  readonly readInto?: ReadInto | undefined;
  /** For an `anyOf`: the readers of the members that the field lists let through. */
  readonly members?: readonly ValueReader[] | undefined;
  /** What the field lists say here. Set only for `IntoReaders`. */
  readonly filter?: FieldFilter;
}

/** The ways to read one type. */
export type ReadMethods = Pick<
  ValueReader,
  'read' | 'returnsUnbound' | 'source' | 'readInto' | 'members'
>;

/** How one field is read. */
export interface FieldReader {
  readonly field: FieldModel;
  readonly reader: ValueReader;
  /** `'byDefault'` asks only that the field ends up with a value, which it may already have. */
  readonly required: boolean | 'byDefault';
}

/**
 * Gives the reader of a field, which `owner` names for messages. `plan` makes that of the field's
 * type, and is told whether white space will be taken off its strings.
 */
export type FieldWrapper = (
  field: FieldModel,
  owner: string,
  plan: (trims: boolean) => ValueReader,
) => ValueReader;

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
