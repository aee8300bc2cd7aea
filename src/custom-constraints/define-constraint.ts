import {
  assertNamed,
  constraintDecorator,
  type ConstraintFactory,
  readUse,
} from '../decorators/constraint-use';
import { assertKnownKeys } from '../diagnostics/declaration-errors';
import type { AnyDefinition, ConstraintDefinition } from '../model/constraint';
import { customRules } from './custom-rule';

const DEFINITION_KEYS: readonly (keyof AnyDefinition)[] = [
  'name',
  'message',
  'defaults',
  'positional',
  'types',
  'checksMissing',
  'async',
  'isValid',
  'validatedBy',
  'prepare',
  'verify',
  'schema',
  'messageKey',
  'messageValues',
];

/**
 * Defines a constraint, and returns its decorator factory for fields, getters, parameters and
 * classes. `isValid` is not called for a missing value unless `checksMissing` is set.
 * @example
 * const Hashtag = defineConstraint({
 *   name: 'Hashtag',
 *   message: 'must start with {{prefix}}',
 *   defaults: { prefix: '#' },
 *   isValid: (value: string, { prefix }) => value.startsWith(prefix),
 * });
 */
export function defineConstraint<
  V = unknown,
  D extends object = Record<never, never>,
  A extends object = D,
  // Not `keyof A`, which is still unknown here when isValid has a parameter without a type.
  const P extends readonly string[] = [],
>(definition: ConstraintDefinition<V, A, D, P>): ConstraintFactory<V, A, D, P> {
  const erased = { ...definition } as unknown as AnyDefinition;
  assertNamed('defineConstraint', erased.name);
  assertKnownKeys(`defineConstraint('${erased.name}')`, erased, DEFINITION_KEYS);
  const tests = [erased.isValid, erased.validatedBy, erased.prepare];
  if (tests.filter((test) => typeof test === 'function').length !== 1) {
    throw new TypeError(`${erased.name} needs exactly one of isValid, validatedBy and prepare.`);
  }
  const own = erased.prepare ? {} : { customRules };
  return (...args: unknown[]) =>
    constraintDecorator(erased.name, [{ ...readUse(erased, args), ...own }]);
}
