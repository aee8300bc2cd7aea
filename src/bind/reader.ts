import type { Bindings } from '../codegen/generate';
import type { FieldModel } from '../declare/field-model';
import type { ValueType } from '../declare/value-type';
import type { Run } from '../errors/run';

/**
 * Converts one input value, at the first `depth` steps of the run's path. It gives `undefined` for
 * anything that it cannot convert, and leaves the finding of the reason to `settle`.
 */
export type Reader = (input: unknown, run: Run, depth: number) => unknown;

/** How the values at one position are read. */
export interface Slot {
  readonly type: ValueType;
  readonly read: Reader;
  /** Whether blank text means `null` here. */
  readonly blankIsNull: boolean;
  /** Whether the app's converter reads it, so that the usual format is not the expected one. */
  readonly converted: boolean;
  /** For a DTO: source that does what `read` does, with `input` and `depth`, and sets `result`. */
  readonly source?: (bindings: Bindings) => string;
  /** For a DTO: binds onto an object that is already there. */
  readonly readInto?: (input: unknown, target: object, run: Run, depth: number) => unknown;
}

/** The ways to read one type. */
export type Readers = Pick<Slot, 'read' | 'source' | 'readInto'>;

/** How one field is read. */
export interface FieldSlot {
  readonly field: FieldModel;
  readonly slot: Slot;
  readonly required: boolean;
}

/** What to do with keys that no field is declared for. */
export type UnknownFields = 'ignore' | 'reject' | 'reject-misspelled';

/** Stands in the input for text whose bytes are not valid in their encoding. */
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
