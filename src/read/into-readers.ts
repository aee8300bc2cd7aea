import type { Run } from '../run/run';
import type { CompoundKind, TypeOfKind } from '../types/value-type';
import type { ObjectReadPlan } from './object-reader';
import type { Read, ReadInto, ValueReader } from './reader';
import type { UnionMember } from './union-reader';

/** The reader of the entry under a key, or `undefined` if the key is blocked. */
export type EntryReaders = (key: string) => ValueReader | undefined;

/** What the reader of each kind is built from. */
export interface ReaderParts {
  object: ObjectReadPlan;
  oneOf: {
    readonly type: TypeOfKind<'oneOf'>;
    readonly members: ReadonlyMap<string, UnionMember & Pick<ValueReader, 'readInto'>>;
  };
  map: {
    readonly readerFor: EntryReaders;
    readonly requiredKeys: readonly string[];
    /** Makes the map's reader anew, with other readers for its entries. */
    readonly readWith: (readers: EntryReaders, requiredKeys: readonly string[]) => Read;
  };
  json: Read;
  list: never;
  anyOf: never;
  unknown: never;
}

/** A reader that has a converter, taken apart. */
export interface ConvertedParts {
  /** The reader without the converter. */
  readonly reader: Pick<ValueReader, 'type' | 'filter' | 'read'>;
  readonly readInto: ReadInto;
  /** Puts the converter before a reader. */
  readonly converting: (read: Read) => Read;
}

/** Another way of binding onto values that are already there. It supplies each `readInto`. */
export interface IntoReaders {
  /** Reads the whole input. */
  readonly root: (reader: ValueReader, input: unknown, run: Run) => unknown;
  /** `undefined` leaves the reader of a kind as it is. */
  readonly byKind: {
    readonly [K in CompoundKind]: [ReaderParts[K]] extends [never]
      ? undefined
      : (parts: ReaderParts[K]) => ReadInto;
  };
  readonly converted: (parts: ConvertedParts) => ReadInto;
}
