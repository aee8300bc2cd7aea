import type { ScalarKind, UploadedFile } from '../declare/field-types';
import { isPlainObject } from '../reflection/properties';
import type { Run } from '../run/run';
import { reportTooDeep } from './binding-errors';
import { readDate, readLocalDate, readLocalDateTime, readLocalTime } from './dates';
import {
  readBigInt,
  readDecimal,
  readInteger,
  readNumber,
  readStrictInteger,
  readStrictNumber,
} from './numbers';
import type { Read } from './reader';

/** The options that decide how single values are read. */
export interface ScalarOptions {
  readonly strict: boolean;
  readonly trimStrings: boolean;
  readonly maxDepth: number;
}

/** A {@link Read} that reports nothing, and so also works outside a run. */
type ReadSingle = (input: unknown, run?: Run) => unknown;

type TextOptions = Omit<ScalarOptions, 'maxDepth'>;

const BOOLEANS = new Map([
  ...['true', 'on', 'yes', '1'].map((word) => [word, true] as const),
  ...['false', 'off', 'no', '0'].map((word) => [word, false] as const),
]);

const readString: ReadSingle = (input) => (typeof input === 'string' ? input : undefined);
const readTrimmed: ReadSingle = (input) => (typeof input === 'string' ? input.trim() : undefined);
const readStrictBoolean: ReadSingle = (input) => (typeof input === 'boolean' ? input : undefined);

const keptInputs = new WeakMap<Read, string>([
  [readString, "typeof value === 'string'"],
  [readNumber, 'Number.isFinite(value)'],
  [readStrictNumber, 'Number.isFinite(value)'],
  [readInteger, 'Number.isSafeInteger(value)'],
  [readStrictInteger, 'Number.isSafeInteger(value)'],
  [readBoolean, "typeof value === 'boolean'"],
  [readStrictBoolean, "typeof value === 'boolean'"],
]);

/** Source that is true only for a `value` that the reader would give back as it is. */
export function keepsSource(read: Read): string {
  return keptInputs.get(read) ?? 'false';
}

/** Reads a boolean, or one of the words that forms have for it. */
export function readBoolean(input: unknown): boolean | undefined {
  if (typeof input === 'boolean') return input;
  return typeof input === 'string' ? BOOLEANS.get(input.trim().toLowerCase()) : undefined;
}

const uploads = new WeakSet<object>();

/** Vouches for a file from an upload parser. A client's look-alike object could name any path. */
export function trustUpload(file: object): void {
  uploads.add(file);
}

/** Whether the value is a file that was really received. */
export function isUpload(input: unknown): input is UploadedFile {
  if (typeof input !== 'object' || input === null) return false;
  return (
    uploads.has(input) ||
    ('buffer' in input && 'mimetype' in input && ArrayBuffer.isView(input.buffer))
  );
}

const readFile: ReadSingle = (input) => (isUpload(input) ? input : undefined);

function jsonReader(maxDepth: number): Read {
  const read: Read = (input, run, depth) => {
    if (typeof input !== 'object' || input === null) {
      const isJson = input === null || typeof input === 'string' || typeof input === 'boolean';
      return isJson || Number.isFinite(input) ? input : undefined;
    }
    if (!Array.isArray(input) && !isPlainObject(input)) return undefined;
    if (depth >= maxDepth) return reportTooDeep(run, maxDepth);
    const isJson = (value: unknown): boolean => read(value, run, depth + 1) !== undefined;
    return Object.values(input).every(isJson) ? input : undefined;
  };
  return read;
}

/** The reader for a type that has no declared parts. */
export function scalarReader(kind: ScalarKind, options: ScalarOptions): Read {
  return kind === 'json' ? jsonReader(options.maxDepth) : singleValueReader(kind, options);
}

/** The reader for a type whose values have no parts at all. */
export function singleValueReader(
  kind: Exclude<ScalarKind, 'json'>,
  options: TextOptions,
): ReadSingle {
  const { strict } = options;
  const methods: Record<typeof kind, ReadSingle> = {
    string: options.trimStrings ? readTrimmed : readString,
    number: strict ? readStrictNumber : readNumber,
    integer: strict ? readStrictInteger : readInteger,
    boolean: strict ? readStrictBoolean : readBoolean,
    bigint: readBigInt,
    decimal: readDecimal,
    date: readDate,
    localDate: readLocalDate,
    localDateTime: readLocalDateTime,
    localTime: readLocalTime,
    file: readFile,
  };
  return methods[kind];
}

/** The reader for one of a fixed set of values. */
export function enumReader(values: readonly (string | number)[], options: TextOptions): ReadSingle {
  const members = new Set<unknown>(values);
  return (input) => {
    if (members.has(input)) return input;
    if (typeof input !== 'string') return undefined;
    if (options.trimStrings && members.has(input.trim())) return input.trim();
    const number = options.strict ? undefined : readNumber(input);
    return members.has(number) ? number : undefined;
  };
}

// Up to here, comparing with each member is quicker than a lookup in a Set.
const FEW_MEMBERS = 4;

/** An {@link enumReader} that generated code need not call for the first few members. */
export function inlinedEnumReader(
  values: readonly (string | number)[],
  options: TextOptions,
): ReadSingle {
  const read = enumReader(values, options);
  const tests = values.slice(0, FEW_MEMBERS).map((value) => `value === ${JSON.stringify(value)}`);
  keptInputs.set(read, tests.join(' || '));
  return read;
}
