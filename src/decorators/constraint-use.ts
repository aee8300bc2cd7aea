import { explainAt } from '../diagnostics/declaration-errors';
import type {
  AnyDefinition,
  Attributes,
  Constraint,
  ConstraintDefinition,
  ConstraintOptions,
} from '../model/constraint';
import { Default, plainGroups } from '../model/groups';
import { isDeclaredAsync } from '../reflection/promises';
import { isPlainObject, setOwn } from '../reflection/properties';
import { assertCalled, createDecorator } from './decorator';
import type { ConstraintDecorator } from './decorator-types';

type Options<A, D> = Omit<A, keyof D> & Partial<A> & ConstraintOptions;
type OptionsArgument<O> = Partial<O> extends O ? [options?: O] : [options: O];
type Positional<A, P> = { -readonly [I in keyof P]: A[P[I] & keyof A] };

/** Makes the decorator for one use of a constraint, from attributes and common options. */
export type ConstraintFactory<V, A = object, D = A, P extends readonly unknown[] = []> = (
  ...args:
    | [
        ...Extract<Positional<A, P>, unknown[]>,
        ...OptionsArgument<Options<Omit<A, P[number] & keyof A>, D>>,
      ]
    | OptionsArgument<Options<A, D>>
) => ConstraintDecorator<V>;

/** The options that every constraint takes, and that are not among its attributes. */
export const COMMON_OPTIONS: readonly string[] = ['message', 'groups', 'when'];

/** The decorator factory of a constraint that has `prepare`. */
export function preparedConstraint<
  V,
  D extends object,
  A extends object,
  const P extends readonly string[],
>(definition: ConstraintDefinition<V, A, D, P>): ConstraintFactory<V, A, D, P> {
  const erased = definition as unknown as AnyDefinition;
  return (...args: unknown[]) => constraintDecorator(erased.name, [readUse(erased, args)]);
}

/** Throws unless `name` can serve as an error code. */
export function assertNamed(owner: string, name: unknown): void {
  if (typeof name !== 'string' || name === '') {
    throw new TypeError(`${owner} needs a name, which becomes the error code.`);
  }
}

/** The decorator that applies these constraints. */
export function constraintDecorator<V>(
  decorator: string,
  constraints: readonly Constraint[],
): ConstraintDecorator<V> {
  const sites = ['class', 'field', 'method', 'parameter'] as const;
  return createDecorator({ decorator, constraints }, sites) as ConstraintDecorator<V>;
}

/** Reads the arguments of a constraint factory. */
export function readUse(definition: AnyDefinition, args: readonly unknown[]): Constraint {
  const owner = `@${definition.name}`;
  assertCalled(definition.name, args);
  const given = namedArguments(definition, args);
  const { message, groups, when } = given;
  const attributes: Record<string, unknown> = { ...definition.defaults };
  for (const key of Object.keys(given)) {
    if (given[key] !== undefined && !COMMON_OPTIONS.includes(key))
      setOwn(attributes, key, given[key]);
  }
  if (message !== undefined && typeof message !== 'string') {
    throw new TypeError(`${owner}: message must be a string.`);
  }
  if (when !== undefined && (typeof when !== 'function' || isDeclaredAsync(when))) {
    throw new TypeError(`${owner}: when must be a synchronous function.`);
  }
  explainAt(owner, () => definition.verify?.(attributes));
  const ownGroups = plainGroups(owner, groups ?? []);
  return {
    definition,
    attributes,
    message: message ?? definition.message,
    groups: ownGroups.length > 0 ? ownGroups : [Default],
    when,
    scope: [],
  };
}

function namedArguments(
  { name, positional = [] }: AnyDefinition,
  args: readonly unknown[],
): ConstraintOptions & Attributes {
  const [first] = args;
  // Java's long form, as in Min({ value: 1 }).
  const isLongForm = isPlainObject(first) && positional.every((key) => key in first);
  const leading = isLongForm ? [] : positional;
  const options = args[leading.length] ?? {};
  if (!isPlainObject(options) || args.length > leading.length + 1) {
    const usage = [...positional, '{ ...options }'].join(', ');
    throw new TypeError(`@${name} was given wrong arguments. Write @${name}(${usage}).`);
  }
  if (leading.length === 0) return options;
  return { ...options, ...Object.fromEntries(leading.map((key, index) => [key, args[index]])) };
}
