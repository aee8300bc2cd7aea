import type { Unchecked } from '../declare/unchecked';
import {
  classOfValue,
  objectNameOf,
  objectType,
  UNKNOWN,
  type ValueType,
} from '../declare/value-type';
import { ErrorsView } from './errors-view';
import { BindException } from './exceptions';
import { DefaultMessageCodesResolver } from './message-codes';
import type { Subject } from './place';
import { Run } from './run';

/** The type of an existing object: its class, or `unknown` for a literal or a collection. */
export function typeOfTarget(target: unknown): ValueType {
  if (typeof target !== 'object' || target === null) {
    throw new TypeError(`Only an object can be validated, not ${String(target)}.`);
  }
  const type = classOfValue(UNKNOWN, target);
  return type ? objectType(type) : UNKNOWN;
}

/** A subject with no options. */
export function plainSubject(type: ValueType, objectName: string = objectNameOf(type)): Subject {
  const codesResolver = new DefaultMessageCodesResolver();
  return { type, objectName, codesResolver, errorLimit: Infinity, part: undefined, isText: false };
}

function startRun(target: unknown, objectName: string | undefined): Run {
  const run = new Run(plainSubject(typeOfTarget(target), objectName));
  run.target = target;
  return run;
}

/** A bound object and its errors. */
export class BindingResult<T = unknown> extends ErrorsView {
  /** @internal */
  constructor(run: Run);
  /**
   * Makes an empty result for an object, for example to test a validator.
   * @example
   * const errors = new BindingResult(product);
   * await ValidationUtils.invokeValidator(stockLimit, product, errors);
   */
  constructor(target: T & object, objectName?: string);
  constructor(target: object, objectName?: string) {
    super(target instanceof Run ? target : startRun(target, objectName));
  }

  /** The bound object, valid or not. It is `undefined` if the input was no object at all. */
  getTarget(): Unchecked<T> {
    return this.run.target as Unchecked<T>;
  }

  /** The object if it has no errors. Otherwise throws a {@link BindException}. */
  orThrow(): T {
    if (this.hasErrors()) throw new BindException(this);
    return this.run.target as T;
  }

  /** Whether work stopped at the error limit, so that there are more errors than these. */
  isTruncated(): boolean {
    return this.run.truncated;
  }

  /** The fields that were sent, but blocked by the allowed or disallowed fields. */
  getSuppressedFields(): string[] {
    return [...(this.run.suppressed ?? [])];
  }

  /** The message codes that an error with this code would have. */
  resolveMessageCodes(code: string, field = ''): string[] {
    return [...this.locate(field).place.codesFor(code)];
  }
}

/** One result with the errors of several. Its target and paths are those of `main`. */
export function mergeRuns(main: Run, runs: readonly Run[]): Run {
  if (runs.length === 1) return main;
  const merged = new Run(main.subject);
  const { target, input, marks, context, suppressed } = main;
  Object.assign(merged, { target, input, marks, context, suppressed });
  for (const run of runs) {
    for (const error of run.errors) merged.add(error);
    merged.truncated ||= run.truncated;
  }
  return merged;
}
