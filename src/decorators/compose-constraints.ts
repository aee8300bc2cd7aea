import { assertKnownKeys } from '../diagnostics/declaration-errors';
import type { AnyDefinition, Constraint } from '../model/constraint';
import { Default } from '../model/groups';
import { annotationOf } from './decorator';
import type { AcceptedByAll, Checks, ConstraintDecorator } from './decorator-types';
import {
  assertNamed,
  constraintDecorator,
  type ConstraintFactory,
  readUse,
} from './define-constraint';

type Parts = readonly Checks<never>[];

/** What {@link composeConstraints} takes. */
export interface Composition<C extends Parts, A extends object> {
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
export function composeConstraints<const C extends Parts, A extends object = Record<never, never>>(
  composition: Composition<C, A>,
): ConstraintFactory<AcceptedByAll<C>, A> {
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
  return { ...use, parts };
}

function asPartOf(use: Constraint, part: Constraint): Constraint {
  const [outer, inner] = [use.when, part.when];
  const when: Constraint['when'] =
    outer && inner
      ? (object, context) => outer(object, context) && inner(object, context)
      : (outer ?? inner);
  return { ...part, groups: use.groups, message: use.message ?? part.message, when };
}

/** The constraints of decorators that are passed as arguments. Throws for any other value. */
export function constraintsOf(owner: string, decorators: readonly unknown[]): Constraint[] {
  if (decorators.length === 0) throw new TypeError(`${owner} needs at least one constraint.`);
  return decorators.flatMap((decorator) => {
    const { constraints, decorator: name } = annotationOf(owner, decorator);
    if (!constraints) throw new TypeError(`${owner} takes constraints. Put @${name} on the field.`);
    return constraints;
  });
}

function scoped<V>(name: string, step: 'each' | 'keys', parts: Parts): ConstraintDecorator<V> {
  const inner = constraintsOf(`@${name}`, parts);
  return constraintDecorator(
    name,
    inner.map((constraint) => ({ ...constraint, scope: [step, ...constraint.scope] })),
  );
}

type ContainerOf<V> =
  readonly V[] | ReadonlySet<V> | ReadonlyMap<unknown, V> | Readonly<Record<string, V>>;

/**
 * Applies constraints to each element of a list or each value of a map.
 * @example
 * class Mail { @Field([String]) @Each(NotBlank(), Email()) cc: string[] = []; }
 */
export function Each<const C extends Parts>(
  ...constraints: C
): ConstraintDecorator<ContainerOf<AcceptedByAll<C> | null | undefined>> {
  return scoped('Each', 'each', constraints);
}

/**
 * Applies constraints to each key of a map.
 * @example
 * class Product { @Field(mapOf(Number)) @Keys(Pattern(/[A-Z]{3}/)) prices = {}; }
 */
export function Keys(
  ...constraints: Checks<string>[]
): ConstraintDecorator<ReadonlyMap<string, unknown> | Readonly<Record<string, unknown>>> {
  return scoped('Keys', 'keys', constraints);
}
