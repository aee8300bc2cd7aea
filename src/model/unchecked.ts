import type { UploadedFile } from '../types/single/uploaded-file';

/** Values whose properties are not bound one by one, so that none can be missing. */
type Atomic =
  | Date
  | RegExp
  | UploadedFile
  | ReadonlyMap<unknown, unknown>
  | ReadonlySet<unknown>
  | ((...args: never[]) => unknown);

/**
 * `T` if it is such a value, or else `Otherwise`. The compiler can tell a decimal or an id from a DTO
 * only by its JSON, which is one value. An entity's `toJSON` may be declared to give `any`.
 */
export type AtomicOr<T, Otherwise> = T extends Atomic
  ? T
  : T extends { toJSON(): object }
    ? Otherwise
    : T extends { toJSON(): string | number }
      ? T
      : Otherwise;

/**
 * A `T` that may have failed validation: each field is optional, at every depth.
 * Validators get one, because they also run after other errors.
 */
export type Unchecked<T> = T extends readonly (infer Element)[]
  ? Unchecked<Element>[]
  : T extends object
    ? AtomicOr<
        T,
        string extends keyof T
          ? { [K in keyof T]: Unchecked<T[K]> }
          : { [K in keyof T]?: Unchecked<T[K]> }
      >
    : T;
