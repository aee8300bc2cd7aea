import type { Constraint } from '../model/constraint';
import { constraintDecorator } from './constraint-use';
import { annotationOf } from './decorator';
import type { AcceptedByAll, Checks, ConstraintDecorator } from './decorator-types';

/** Constraint decorators that are given as arguments. */
export type ConstraintList = readonly Checks<never>[];

/** The constraints of decorators that are passed as arguments. Throws for any other value. */
export function constraintsOf(owner: string, decorators: readonly unknown[]): Constraint[] {
  if (decorators.length === 0) throw new TypeError(`${owner} needs at least one constraint.`);
  return decorators.flatMap((decorator) => {
    const { constraints, decorator: name } = annotationOf(owner, decorator);
    if (!constraints) throw new TypeError(`${owner} takes constraints. Put @${name} on the field.`);
    return constraints;
  });
}

function scoped<V>(
  name: string,
  step: 'each' | 'keys',
  parts: ConstraintList,
): ConstraintDecorator<V> {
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
export function Each<const C extends ConstraintList>(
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
