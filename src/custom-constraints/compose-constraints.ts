import {
  assertNamed,
  constraintDecorator,
  type ConstraintFactory,
  readUse,
} from '../decorators/constraint-use';
import type { AcceptedByAll } from '../decorators/decorator-types';
import { type ConstraintList, constraintsOf } from '../decorators/element-constraints';
import { assertKnownKeys } from '../diagnostics/declaration-errors';
import type { AnyDefinition, Constraint } from '../model/constraint';
import { Default } from '../model/groups';
import { customRules } from './custom-rule';

/** What {@link composeConstraints} takes. */
export interface Composition<C extends ConstraintList, A extends object> {
  /** The error code, when the parts are reported as one error. */
  name: string;
  /** The parts, or a function that makes them from the attributes given to the decorator. */
  constraints: C | ((attributes: A) => C);
  /** The attributes, with their default values. */
  defaults?: A;
  /** A message in place of the parts' own. */
  message?: string;
  /** Report one error named `name`, in place of one for each part that fails. */
  reportAsSingleViolation?: boolean;
}

/**
 * Bundles several constraints into one. The `groups` and `when` given to it apply to every part.
 * @example
 * const ZipCode = composeConstraints({
 *   name: 'ZipCode',
 *   constraints: [NotBlank(), Pattern(/\d{5}/)],
 * });
 */
export function composeConstraints<
  const C extends ConstraintList,
  A extends object = Record<never, never>,
>(composition: Composition<C, A>): ConstraintFactory<AcceptedByAll<C>, A> {
  const { name, message, defaults, constraints, reportAsSingleViolation } = composition;
  assertNamed('composeConstraints', name);
  const options = ['name', 'constraints', 'defaults', 'message', 'reportAsSingleViolation'];
  assertKnownKeys('composeConstraints', composition, options);
  const definition = { name, message, defaults } as AnyDefinition;

  return (...args: unknown[]) => {
    const use = readUse(definition, args);
    const given =
      typeof constraints === 'function' ? constraints(use.attributes as A) : constraints;
    const parts = constraintsOf(name, given);
    if (parts.some(({ groups }) => groups.some((group) => group !== Default))) {
      throw new TypeError(`${name}: a part has groups of its own. Give them to @${name}().`);
    }
    const applied = reportAsSingleViolation
      ? [asSingleViolation(use, parts)]
      : parts.map((part) => asPartOf(use, part));
    return constraintDecorator(name, applied);
  };
}

function asSingleViolation(use: Constraint, parts: readonly Constraint[]): Constraint {
  if (parts.some((part) => part.scope.length > 0)) {
    const { name } = use.definition;
    throw new TypeError(
      `${name}: Each and Keys cannot be parts of one error. Write Each(${name}()).`,
    );
  }
  return { ...use, parts, customRules };
}

function asPartOf(use: Constraint, part: Constraint): Constraint {
  const [outer, inner] = [use.when, part.when];
  const when: Constraint['when'] =
    outer && inner
      ? (object, context) => outer(object, context) && inner(object, context)
      : (outer ?? inner);
  return { ...part, groups: use.groups, message: use.message ?? part.message, when };
}
