import {
  type MetadataStorage,
  type ValidationError,
  Validator,
  type ValidatorOptions,
} from 'class-validator';
// @ts-expect-error The package has its types in another folder than its code.
import { ValidationExecutor } from 'class-validator/cjs/validation/ValidationExecutor.js';
import type * as executor from 'class-validator/types/validation/ValidationExecutor';
import {
  assertCanWait,
  AsyncQueue,
  classOfInstance,
  type FieldPath,
  markHandled,
  type PathKey,
  type Run,
} from '../../src/extension-api';
import { boundObjects } from './bound-objects';
import { reportErrors } from './errors';
import { ruleStorage } from './rule-storage';

/** An object that class-validator is to check, with all that it cascades to. */
export interface Validation {
  readonly object: object;
  readonly keys: readonly PathKey[];
  readonly options: ValidatorOptions;
}

// `validate` and `validateSync` both run this class. It is used directly, since the first always
// makes its caller wait, and the second passes a rule that returns a promise without a word.
const Executor = ValidationExecutor as typeof executor.ValidationExecutor;

function validateOne(
  { object, keys, options }: Validation,
  metadataStorage: MetadataStorage,
  run: Run,
): void {
  const pathOf = (): FieldPath => keys.reduce((path, key) => path.child(key), run.cursor.pathAt(0));
  const whitelist = options.whitelist === true && boundObjects.has(object);
  const validation = new Executor(new Validator(), { ...options, whitelist });
  Object.assign(validation, { metadataStorage });
  const errors: ValidationError[] = [];
  try {
    validation.execute(object, '', errors);
  } catch (error) {
    validation.awaitingPromises.forEach((promise) => void markHandled(promise));
    // A rule may have relied on a moved field that failed to bind.
    if (!run.errors.hasWithin(pathOf(), 'binding')) throw error;
    return;
  }
  const report = (): void => {
    const found = validation.stripEmptyErrors(errors);
    if (found.length > 0) reportErrors(found, pathOf(), run);
  };
  if (validation.awaitingPromises.length === 0) return report();
  const finished = markHandled(Promise.all(validation.awaitingPromises));
  assertCanWait(run, `A class-validator rule in ${classOfInstance(object).name}`);
  AsyncQueue.of(run).add(() => finished.then(report));
}

/** Reports the properties of `sent` as `forbidNonWhitelisted` does. */
export function forbid(sent: object, holder: FieldPath, run: Run): void {
  const errors: ValidationError[] = [];
  new Executor(new Validator(), { forbidNonWhitelisted: true }).whitelist(sent, {}, errors);
  reportErrors(errors, holder, run);
}

/** Runs class-validator. Its whitelist lists an object's keys, so `kept` are hidden meanwhile. */
export function validateAll(
  validations: readonly Validation[],
  kept: ReadonlyMap<object, readonly string[]>,
  run: Run,
): void {
  const hidden: [object, string][] = [];
  for (const [object, keys] of validations.some(({ options }) => options.whitelist) ? kept : []) {
    for (const key of keys) {
      if (!Object.prototype.propertyIsEnumerable.call(object, key)) continue;
      if (Reflect.defineProperty(object, key, { enumerable: false })) hidden.push([object, key]);
    }
  }
  try {
    const storages = new Map<ValidatorOptions, MetadataStorage>();
    for (const validation of validations) {
      if (run.stopped) return;
      const storage = storages.get(validation.options) ?? ruleStorage();
      storages.set(validation.options, storage);
      validateOne(validation, storage, run);
    }
  } finally {
    for (const [object, key] of hidden) Reflect.defineProperty(object, key, { enumerable: true });
  }
}
