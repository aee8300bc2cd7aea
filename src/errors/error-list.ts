import type { FieldPath } from '../paths/field-path';
import { PathMap } from '../paths/path-map';
import { repeats } from './duplicates';
import type { ErrorDetail, RecordedError } from './object-error';

// A long map key is repeated in every error beneath it, which could make a response a hundred
// times the size of its request.
const LONG_PATH = 1024;
const LONG_PATH_BUDGET = 65_536;
// Up to here, comparing each pair of errors is quicker than filling the index.
const SHORT_LIST = 16;

const isOwnConstraint = ({ detail }: RecordedError): boolean =>
  detail.origin === 'constraint' && detail.anchor === detail.path;

const isFromBinding = ({ detail }: RecordedError): boolean => detail.origin === 'binding';

const isTooLong = ({ detail }: RecordedError): boolean => detail.tooLong === true;

const NONE: readonly RecordedError[] = [];

/** The errors of one path. */
interface Entry {
  readonly at: RecordedError[];
  /** Those at the path and beneath it. */
  readonly within: RecordedError[];
}

function addToIndex(index: PathMap<Entry>, error: RecordedError): void {
  const { path } = error.detail;
  for (let step: FieldPath | undefined = path; step; step = step.parent) {
    let entry = index.get(step);
    if (!entry) index.set(step, (entry = { at: [], within: [] }));
    if (step === path) entry.at.push(error);
    entry.within.push(error);
  }
}

/** The errors of one input, without duplicates and up to a limit. */
export class ErrorList {
  readonly all: RecordedError[] = [];
  /** Whether an error was dropped because the list was full. */
  truncated = false;
  /** The error that was dropped, as long as it marks how far the checks have come. */
  stoppedAt: ErrorDetail | undefined = undefined;
  /** Whether some list or map is longer than its `@Size` allows. */
  hasTooLong = false;
  /** The length of the longest path that has an error. */
  longestPath = 0;
  readonly #limit: number;
  /** The `field` of each error, which spares a short list from comparing paths. */
  readonly #fields: string[] = [];
  #index: PathMap<Entry> | undefined = undefined;
  #hasBindingErrors = false;
  #longPaths = 0;
  #unlisted: ErrorList | undefined = undefined;

  constructor(limit: number) {
    this.#limit = limit;
  }

  /** Adds an error, unless it repeats an earlier one or the list is full. */
  add(error: RecordedError): 'added' | 'duplicate' | 'full' {
    const { path, origin } = error.detail;
    const { field } = path;
    const onField = this.#onField(path);
    if (onField !== NONE && onField.some((earlier) => repeats(error, earlier))) return 'duplicate';
    const first = onField[0];
    if (first?.detail.provisional && isOwnConstraint(error)) {
      this.#replace(first, error);
      return 'added';
    }
    const isLong = field.length > LONG_PATH;
    if (this.all.length >= this.#limit || (isLong && this.#longPaths > LONG_PATH_BUDGET)) {
      this.stoppedAt = this.truncated ? undefined : error.detail;
      this.truncated = true;
      return 'full';
    }
    if (isLong) this.#longPaths += field.length;
    if (this.#index) addToIndex(this.#index, error);
    this.#hasBindingErrors ||= origin === 'binding';
    this.hasTooLong ||= error.detail.tooLong === true;
    this.longestPath = Math.max(this.longestPath, field.length);
    this.#fields.push(field);
    this.all.push(error);
    return 'added';
  }

  /** Notes that a value failed to bind, where other errors already tell the client why. */
  addUnlisted(error: RecordedError): void {
    (this.#unlisted ??= new ErrorList(Infinity)).add(error);
  }

  /** The errors exactly at a path. */
  at(path: FieldPath): readonly RecordedError[] {
    if (this.#index || this.all.length >= SHORT_LIST) return this.#entryAt(path)?.at ?? NONE;
    let found = NONE;
    for (const error of this.all) {
      const other = error.detail.path;
      if (other.depth === path.depth && other.isWithin(path)) found = [...found, error];
    }
    return found;
  }

  #within(path: FieldPath): readonly RecordedError[] {
    return path.depth === 0 ? this.all : (this.#entryAt(path)?.within ?? NONE);
  }

  /** The error of a value that failed to bind at a path. */
  bindingErrorAt(path: FieldPath): RecordedError | undefined {
    const listed = this.#hasBindingErrors ? this.at(path).find(isFromBinding) : undefined;
    return listed ?? this.#unlisted?.bindingErrorAt(path);
  }

  /** Whether there is an error at or beneath a path, of any origin or of the given one. */
  hasWithin(path: FieldPath, origin?: 'binding'): boolean {
    if (!origin) return this.#within(path).length > 0;
    if (this.#unlisted?.hasWithin(path)) return true;
    return this.#hasBindingErrors && this.#within(path).some(isFromBinding);
  }

  /** The error of a list or a map that is too long, and holds the value at a path. */
  tooLongAround(path: FieldPath): RecordedError | undefined {
    for (let holder = this.hasTooLong ? path.parent : undefined; holder; holder = holder.parent) {
      const error = this.at(holder).find(isTooLong);
      if (error) return error;
    }
    return undefined;
  }

  #onField(path: FieldPath): readonly RecordedError[] {
    const { field } = path;
    if (this.all.length < SHORT_LIST && !this.#fields.includes(field)) return NONE;
    // `data.a` and `data[a]` have the same keys, and the key `a.b` has the text of two.
    return this.at(path).filter(({ detail }) => detail.path.field === field);
  }

  #replace(old: RecordedError, error: RecordedError): void {
    const lists = [this.all];
    for (let step: FieldPath | undefined = old.detail.path; step; step = step.parent) {
      const entry = this.#index?.get(step);
      if (entry) lists.push(entry.at, entry.within);
    }
    for (const list of lists) if (list.includes(old)) list[list.indexOf(old)] = error;
  }

  #entryAt(path: FieldPath): Entry | undefined {
    if (this.all.length === 0) return undefined;
    if (!this.#index) {
      const index = (this.#index = new PathMap<Entry>());
      for (const error of this.all) addToIndex(index, error);
    }
    return this.#index.get(path);
  }
}
