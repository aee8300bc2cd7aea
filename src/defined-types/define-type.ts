import type { Checks, MemberConstraintFor } from '../decorators/decorator-types';
import { constraintsOf } from '../decorators/element-constraints';
import { assertKnownKeys, explainAt } from '../diagnostics/declaration-errors';
import type { Constraint, JsonSchema } from '../model/constraint';
import { verifyFit } from '../model/constraint-fit';
import { Default } from '../model/groups';
import { isDeclaredAsync } from '../reflection/promises';
import { isPlainObject } from '../reflection/properties';
import type { Writable } from '../serialize/row';
import type { JsonValue } from '../types/json-value';
import { innermostTypes } from '../types/queries';
import { type FieldType, type Infer, TypeToken } from '../types/token';
import type { ParsedType, TypeAlias, ValueType } from '../types/value-type';
import { parsedType } from './parsed-type';
import { ALIAS_HOOKS } from './type-rules';

/** What `constraints` and `parse` get. Only to `Json` is `null` a value. */
type Present<F> = [JsonValue] extends [Infer<F>] ? Infer<F> : NonNullable<Infer<F>>;

/** What every call of {@link defineType} takes. */
interface NamedType<F> {
  /** Its name in message codes, as in `typeMismatch.Money`, and in OpenAPI. */
  name: string;
  /** The type that reads the input. */
  from: F;
  /** They check the value of `from`, whatever the groups, so none may be async or have groups. */
  constraints?: readonly (
    Checks<NoInfer<NonNullable<Infer<F>>>> | NoInfer<MemberConstraintFor<NonNullable<Infer<F>>>>
  )[];
  /** The message for input that is not of the type. */
  message?: string;
  /** More keywords for its JSON Schema. */
  schema?: JsonSchema;
}

/** The way from the values of `from` to the app's own, and back. */
interface Parsing<F extends FieldType, T> {
  /** Runs if the constraints pass. Throwing or giving `undefined` is a `typeMismatch`. */
  parse: (value: Present<F>) => T | undefined;
  /** Gives what is written, as a value of `from`. */
  write: (value: NoInfer<T>) => NoInfer<Writable<F>>;
  /** Tells a parsed value from one in a database's row that has yet to be parsed. */
  is?: (value: unknown) => boolean;
}

type Given = NamedType<unknown> & Partial<Pick<ParsedType, 'parse' | 'write' | 'is'>>;

const OPTIONS = ['name', 'from', 'constraints', 'parse', 'write', 'is', 'message', 'schema'];

function verifyDefinition({ parse, write, is, message = '', schema = {} }: Given): void {
  for (const [name, given] of Object.entries({ parse, write, is })) {
    if (given !== undefined && (typeof given !== 'function' || isDeclaredAsync(given)))
      throw new TypeError(
        `${name} must be a synchronous function. Do lookups in a constraint on the field.`,
      );
  }
  if (parse && !write) throw new TypeError('it has a parse, but no way back. Add write.');
  if (!parse && (write ?? is))
    throw new TypeError('write and is are for parsed values. Add parse.');
  if (typeof message !== 'string' || !isPlainObject(schema))
    throw new TypeError('message must be a string, and schema an object of keywords.');
}

function constraintsIn({ constraints = [] }: Given): Constraint[] {
  const all = constraints.length === 0 ? [] : constraintsOf('constraints', constraints);
  const partial = all.find(({ when, groups }) => when ?? groups.some((one) => one !== Default));
  if (!partial) return all;
  throw new TypeError(
    `@${partial.definition.name} has groups or a when, but the rules of a defined type always run. Put it on the field.`,
  );
}

function withAlias(type: ValueType, alias: TypeAlias): ValueType {
  return { ...type, aliases: [...(type.aliases ?? []), alias] };
}

/**
 * Defines a field type of your own: a value object such as a decimal, or just a name and rules.
 * @example
 * const Money = defineType({
 *   name: 'Money',
 *   from: BigDecimal,
 *   constraints: [Digits({ integer: 9, fraction: 2 })],
 *   parse: (text) => new Decimal(text),
 *   is: (value) => value instanceof Decimal,
 *   write: (amount) => amount.toFixed(2),
 * });
 */
export function defineType<const F extends FieldType>(
  definition: NamedType<F> & { parse?: never; write?: never; is?: never },
): TypeToken<Infer<F>>;
export function defineType<const F extends FieldType, T>(
  definition: NamedType<F> & Parsing<F, T>,
): TypeToken<T | Exclude<Infer<F>, Present<F>>>;
export function defineType(definition: object): TypeToken {
  const given = { ...definition } as Given;
  const { name, message, schema, parse, write, is } = given;
  if (typeof name !== 'string' || !/^[\w.-]+$/.test(name)) {
    throw new TypeError(
      'defineType needs a name of ASCII letters, digits, ".", "-" and "_", as OpenAPI does.',
    );
  }
  assertKnownKeys(`defineType('${name}')`, given, OPTIONS);
  // Made once, since two uses of the type are equal if they have the same alias.
  let aliases: readonly [named: TypeAlias, rules: TypeAlias] | undefined;
  // Mistakes wait for set-up, which can name the class and the field.
  return new TypeToken((resolve) =>
    explainAt(`defineType('${name}')`, () => {
      verifyDefinition(given);
      const constraints = constraintsIn(given);
      const from = resolve(given.from);
      if (innermostTypes(from).some(({ kind }) => kind === 'file'))
        throw new TypeError('from cannot be a file. Use composeConstraints for its rules.');
      for (const constraint of constraints) verifyFit(constraint, from);
      const [named, rules] = (aliases ??= [
        { ...ALIAS_HOOKS, name, message, schema, constraints: parse ? [] : constraints },
        { ...ALIAS_HOOKS, name: undefined, constraints },
      ]);
      return withAlias(
        parse && write ? parsedType(withAlias(from, rules), { parse, write, is }) : from,
        named,
      );
    }),
  );
}
