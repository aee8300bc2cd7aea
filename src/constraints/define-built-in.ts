import {
  COMMON_OPTIONS,
  type ConstraintFactory,
  preparedConstraint,
} from '../decorators/constraint-use';
import { assertKnownKeys } from '../diagnostics/declaration-errors';
import type { ConstraintDefinition } from '../model/constraint';

interface BuiltInDefinition<V, A, D, P> extends ConstraintDefinition<V, A, D, P> {
  /** The attributes that are neither positional nor in `defaults`. */
  otherAttributes?: readonly (keyof A & string)[];
}

/**
 * `defineConstraint`, plus an error for an attribute name that the constraint does not have.
 * `Defaulted` names the attributes that have a default. One with `isValid` passes `defineConstraint`.
 */
export function defineBuiltIn<
  V,
  A extends object = Record<never, never>,
  Defaulted extends keyof A = never,
  P extends readonly (keyof A & string)[] = [],
>(
  builtIn: BuiltInDefinition<V, A, Pick<A, Defaulted>, P>,
  define: typeof preparedConstraint = preparedConstraint,
): ConstraintFactory<V, A, Pick<A, Defaulted>, P> {
  const { otherAttributes = [], ...definition } = builtIn;
  const names = new Set([
    ...(definition.positional ?? []),
    ...Object.keys(definition.defaults ?? {}),
    ...otherAttributes,
  ]);
  const known = [...names, ...COMMON_OPTIONS];
  return define<V, Pick<A, Defaulted>, A, P>({
    ...definition,
    verify(attributes, type) {
      assertKnownKeys('it', attributes, known);
      definition.verify?.(attributes, type);
    },
  });
}
