import * as classValidator from 'class-validator';
import type { ConstraintMetadata } from 'class-validator/types/metadata/ConstraintMetadata';

type Storage = classValidator.MetadataStorage;
type Test = (value: unknown, ...constraints: unknown[]) => unknown;

/** The function that class-validator exports for a built-in rule: `isUUID` for `isUuid`. */
function builtInTest(rule: string): Test | undefined {
  const wanted = rule === 'isLength' ? 'length' : rule.toLowerCase();
  const name = Object.keys(classValidator).find(
    (one) => /^[a-z]/.test(one) && one.toLowerCase() === wanted,
  );
  const test: unknown = name && Reflect.get(classValidator, name);
  return typeof test === 'function' ? (test as Test) : undefined;
}

function throwsFor(test: Test, value: unknown, constraints: readonly unknown[]): boolean {
  try {
    test(value, ...constraints);
    return false;
  } catch {
    return true;
  }
}

/**
 * Whether the value made a built-in rule throw, as a lone surrogate does in `@IsEmail`. The app's
 * own rule of the same name is not built in, and a rule that also throws for an ordinary value,
 * such as `@IsPostalCode` with an unknown country, is a mistake of the app.
 */
function isCausedByValue(test: Test, value: unknown, constraints: readonly unknown[]): boolean {
  const ordinary = typeof value === 'number' ? 1 : Array.isArray(value) ? [] : 'a';
  return throwsFor(test, value, constraints) && !throwsFor(test, ordinary, constraints);
}

const guarded = new WeakMap<ConstraintMetadata, ConstraintMetadata>();

/** The same rule, which fails where a value would make it throw. */
function guard(constraint: ConstraintMetadata): ConstraintMetadata {
  const test = constraint.name ? builtInTest(constraint.name) : undefined;
  if (!test) return constraint;
  const instance: classValidator.ValidatorConstraintInterface = {
    validate(value, args) {
      try {
        return constraint.instance.validate(value, args);
      } catch (error) {
        if (isCausedByValue(test, value, args?.constraints ?? [])) return false;
        throw error;
      }
    },
    defaultMessage: (args) => constraint.instance.defaultMessage?.(args) ?? '',
  };
  return Object.create(constraint, { instance: { value: instance } }) as ConstraintMetadata;
}

function guardOnce(constraint: ConstraintMetadata): ConstraintMetadata {
  let one = guarded.get(constraint);
  if (!one) guarded.set(constraint, (one = guard(constraint)));
  return one;
}

/**
 * class-validator's storage, for the checks of one input under one set of options. It guards the
 * built-in rules, and looks up a class's rules once, since each lookup scans every class of the app.
 */
export function ruleStorage(): Storage {
  const storage = classValidator.getMetadataStorage();
  const rulesByClass = new Map<unknown, ReturnType<Storage['getTargetValidationMetadatas']>>();
  const view = Object.create(storage) as Storage;
  view.getTargetValidationMetadatas = (type, ...rest) => {
    let rules = rulesByClass.get(type);
    if (!rules)
      rulesByClass.set(type, (rules = storage.getTargetValidationMetadatas(type, ...rest)));
    return rules;
  };
  view.getTargetValidatorConstraints = (type) =>
    storage.getTargetValidatorConstraints(type).map(guardOnce);
  return view;
}
