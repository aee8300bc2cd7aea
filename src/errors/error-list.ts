import type { FieldPath } from '../paths/field-path';
import { repeats } from './duplicates';
import type { RecordedError } from './object-error';

// A long map key is repeated in every error beneath it, which could make a response a hundred
// times the size of its request.
const LONG_PATH = 1024;
const LONG_PATH_BUDGET = 65_536;
// Up to here, comparing each pair of errors is quicker than filling a Map.
const SHORT_LIST = 16;

const isOwnConstraint = ({ detail }: RecordedError): boolean =>
  detail.origin === 'constraint' && detail.anchor === detail.path;

/** The errors of one input, without duplicates and up to a limit. */
export class ErrorList {
  readonly all: RecordedError[] = [];
  /** Whether an error was dropped because the list was full. */
  truncated = false;
  readonly #limit: number;
  #index: Map<string, RecordedError[]> | undefined = undefined;
  #longPaths = 0;

  constructor(limit: number) {
    this.#limit = limit;
  }

  /** Adds an error, unless it repeats an earlier one or the list is full. */
  add(error: RecordedError): 'added' | 'duplicate' | 'full' {
    const { field } = error.detail.path;
    const onField = this.#isSurelyNew(field) ? undefined : this.#byField.get(field);
    if (onField?.some((earlier) => repeats(error, earlier))) return 'duplicate';
    const first = onField?.[0];
    if (onField && first?.detail.provisional && isOwnConstraint(error)) {
      this.all[this.all.indexOf(first)] = onField[0] = error;
      return 'added';
    }
    const isLong = field.length > LONG_PATH;
    if (this.all.length >= this.#limit || (isLong && this.#longPaths > LONG_PATH_BUDGET)) {
      this.truncated = true;
      return 'full';
    }
    if (isLong) this.#longPaths += field.length;
    if (onField) onField.push(error);
    else this.#index?.set(field, [error]);
    this.all.push(error);
    return 'added';
  }

  /** The errors exactly at a path. */
  at(path: FieldPath): readonly RecordedError[] {
    return this.#byField.get(path.field) ?? [];
  }

  /** The error of a value that failed to bind at a path. */
  bindingErrorAt(path: FieldPath): RecordedError | undefined {
    return this.at(path).find(({ detail }) => detail.origin === 'binding');
  }

  /** Whether there is an error at or beneath a path, of any origin or of the given one. */
  hasWithin(path: FieldPath, origin?: 'binding'): boolean {
    return this.all.some(
      ({ detail }) => (!origin || detail.origin === origin) && detail.path.isWithin(path),
    );
  }

  #isSurelyNew(field: string): boolean {
    const { all } = this;
    if (this.#index || all.length >= SHORT_LIST) return false;
    for (const { detail } of all) if (detail.path.field === field) return false;
    return true;
  }

  /** The errors by field. Until this is first needed, no two errors have the same field. */
  get #byField(): Map<string, RecordedError[]> {
    return (this.#index ??= new Map(this.all.map((error) => [error.detail.path.field, [error]])));
  }
}
