import type { UploadedFile } from '../types/single/uploaded-file';

/** Values whose properties are not bound one by one, so that none can be missing. */
export type Atomic = Date | RegExp | UploadedFile | ((...args: never[]) => unknown);

/**
 * A `T` that may have failed validation: each field is optional, at every depth.
 * Validators get one, because they also run after other errors.
 */
export type Unchecked<T> = T extends Atomic | ReadonlyMap<unknown, unknown> | ReadonlySet<unknown>
  ? T
  : T extends readonly (infer Element)[]
    ? Unchecked<Element>[]
    : T extends object
      ? string extends keyof T
        ? { [K in keyof T]: Unchecked<T[K]> }
        : { [K in keyof T]?: Unchecked<T[K]> }
      : T;
