import { assertKnownKeys } from '../diagnostics/declaration-errors';
import { type ClassModel, defineModel, flagConstraints, modelOf } from '../model/class-model';
import { classAsDeclared, declaredClasses } from '../model/class-origins';
import { type FieldModel, isDecorated } from '../model/field-model';
import { foreignPropertiesOf } from '../model/foreign-rules';
import type { Class } from '../reflection/classes';
import type { ValueType } from '../types/value-type';
import { propertyRemover } from './derived-instances';
import { DERIVED_RULES } from './derived-rules';
import type { PartialOf } from './partial-types';

type PartialClass<T, Deep, Nulls> = [Deep, Nulls] extends [false, undefined]
  ? new () => Partial<T>
  : new () => PartialOf<T, Deep, Nulls>;

interface PartialOptions {
  readonly deep?: boolean | undefined;
  readonly nulls?: 'ignore' | undefined;
}

/**
 * A class for PATCH: its instances hold only the keys that were sent, and no constraint runs on
 * an unsent field. `deep` makes nested objects partial too, but not the elements of lists.
 * `nulls: 'ignore'` reads `null` as not sent.
 *
 * `deep` also reaches a map's values and a `oneOf`, which still needs its tag, though the type
 * `PartialOf` has it as optional. Without `deep`, a nested object that is sent must be whole, and
 * `nulls` does not reach it. `nulls: 'ignore'` holds for `nullable(T)` too. A subclass can require
 * a field again with `@NotNull`.
 *
 * Set-up gives one warning that names the getters and class-level constraints that may be skipped.
 * `@FieldsMatch` is never skipped: it fails if only one of its fields is sent. See {@link omitOf}
 * for getters and for properties that are not fields.
 * @example
 * app.patch('/posts/:id', body(partialOf(Post)), handler);
 * app.patch('/drafts/:id', body(partialOf(Post, { deep: true, nulls: 'ignore' })), handler);
 */
export function partialOf<
  T extends object,
  Deep extends boolean = false,
  Nulls extends 'ignore' | undefined = undefined,
>(
  source: new () => T,
  // `classes.map(partialOf)` passes an index and the list, and infers nothing through overloads.
  ...rest: [options?: { deep?: Deep; nulls?: Nulls }] | [index: number, list: readonly unknown[]]
): PartialClass<T, Deep, Nulls>;
export function partialOf(source: new () => object, ...[given = {}]: unknown[]): new () => object {
  const options = (typeof given === 'number' ? {} : given) as PartialOptions | null;
  if (typeof options !== 'object' || options === null)
    throw new TypeError('partialOf takes its options as an object, such as { deep: true }.');
  assertKnownKeys('partialOf', options, ['deep', 'nulls']);
  const { deep = false, nulls } = options;
  if (typeof deep !== 'boolean') throw new TypeError('partialOf: deep must be true or false.');
  if (nulls !== undefined && nulls !== 'ignore')
    throw new TypeError("partialOf: nulls must be 'ignore', or be left out.");
  return derive(source, { keeps: () => true, partial: { deep, nulls } });
}

/**
 * A class with only the named fields of `source`, and their rules.
 *
 * See {@link omitOf} for getters and for properties that are not fields.
 * @example
 * class Login extends pickOf(User, ['email', 'password']) {}
 */
export function pickOf<T extends object, const K extends keyof T & string>(
  source: new () => T,
  properties: readonly K[],
): new () => Pick<T, K | Extract<keyof T, '~writeOnly'>> {
  return derive(source, { named: properties, keeps: (name) => properties.includes(name as K) });
}

/**
 * A class with all but the named fields of `source`, and their rules.
 *
 * In any derived class, a getter, a class-level constraint or a `when` that throws a `TypeError` on
 * an object that lacks an unsent or left-out field is skipped, with a warning.
 *
 * A derived class keeps a getter's constraints, whether or not `pickOf` names the getter. Only
 * naming it in `omitOf` removes them. The getter runs once, and what it reads through `this`
 * decides whether its result counts:
 *
 * - A field of a partial class that was not sent, or a left-out field that the source requires: its
 *   constraints are skipped.
 * - A left-out optional field, which gives its default or `undefined`: they run.
 * - Nothing but left-out fields, and no field that remains has a setter: they are skipped.
 *
 * Here, a field counts as required under `required: true`, under `requiredByDefault`, or with a
 * constraint such as `@NotNull` that has no `when`. A getter that you write in a subclass of the
 * derived class always runs, whatever it reads. A getter that reads a `#private` member directly,
 * and not through its field, counts as not reading that field.
 *
 * A property that is not a field keeps its initial value, for the class's own code to use. It is
 * not enumerable until it is assigned, unless `pickOf` or `omitOf` keeps it. So
 * `{ ...stored, ...changes }` does not overwrite a stored value with it.
 * @example
 * class NewUser extends omitOf(User, ['id']) {}
 */
export function omitOf<T extends object, const K extends keyof T & string>(
  source: new () => T,
  properties: readonly K[],
): new () => Omit<T, K> {
  return derive(source, { named: properties, keeps: (name) => !properties.includes(name as K) });
}

interface Derivation {
  readonly keeps: (property: string) => boolean;
  readonly named?: readonly string[];
  readonly partial?: PartialOptions;
}

function derive<T>(source: new () => object, derivation: Derivation): new () => T {
  if (typeof source !== 'function') {
    throw new TypeError(
      'partialOf, pickOf and omitOf take a class. Make one from an object of fields with dtoOf. ' +
        'If the class is undefined, two files import each other.',
    );
  }
  const { keeps, named = [], partial } = derivation;
  const drops = (property: string): boolean => partial !== undefined || !keeps(property);
  let removeProperties: ((instance: object) => void) | undefined;
  // A subclass, so that the source's methods, #private state and `instanceof` keep working.
  class Derived extends source {
    constructor() {
      super();
      (removeProperties ??= propertyRemover(Derived, drops, named))(this);
    }
  }
  // The source's name keeps its message codes, such as Size.user.name.
  Object.defineProperty(Derived, 'name', { value: source.name });
  defineModel(Derived, () => derivedModel(source, derivation));
  return Derived as new () => T;
}

function derivedModel(source: Class, { keeps, named = [], partial }: Derivation): ClassModel {
  const flags = { fromSource: true, ...(partial && { fromPartial: true }) };
  const model = flagConstraints(modelOf(source), flags);
  const foreign = foreignPropertiesOf(source);
  const unknown = named.find(
    (name) => !model.fields.has(name) && !model.ignored.has(name) && !foreign.includes(name),
  );
  if (unknown !== undefined) {
    throw new TypeError(
      `${source.name}.${unknown} is not a declared field, so it cannot be picked or omitted. ` +
        `The fields are: ${[...model.fields.keys()].join(', ')}.`,
    );
  }
  const fields = new Map<string, FieldModel>();
  const leftOut = new Set([...model.leftOut, ...foreign.filter((name) => !keeps(name))]);
  for (const [property, field] of model.fields) {
    if (!keeps(property)) leftOut.add(property);
    // A getter's rule is about other fields, so it stays unless `omitOf` names it.
    const isRule = field.computed && field.constraints.length > 0 && !named.includes(property);
    if (keeps(property) || isRule)
      fields.set(property, partial ? partialField(field, partial) : field);
  }
  const isPartial = partial !== undefined || model.partial;
  return {
    ...model,
    fields,
    leftOut,
    source,
    secondSource: undefined,
    partial: isPartial,
    hooks: DERIVED_RULES,
  };
}

function partialField(field: FieldModel, { deep, nulls }: PartialOptions): FieldModel {
  return {
    ...field,
    type: deep ? partialType(field.type, nulls) : field.type,
    partial: true,
    required: false,
    ignoresNull: field.ignoresNull || nulls === 'ignore',
  };
}

function partialType(type: ValueType, nulls: PartialOptions['nulls']): ValueType {
  // A list is sent whole, so its elements stay complete.
  if (type.kind === 'list') return type;
  const { def } = type;
  return (
    def.mapInner?.(type, (inner) => partialType(inner, nulls)) ??
    def.mapClasses?.(type, (member) => nestedPartial(member, nulls)) ??
    type
  );
}

const nestedPartials = new WeakMap<Class, Map<PartialOptions['nulls'], Class>>();

/** The same class each time, or a class that holds itself would be derived without end. */
function nestedPartial(type: Class, nulls: PartialOptions['nulls']): Class {
  if (!isDecorated(type)) return type;
  const known = nestedPartials.get(type) ?? new Map<PartialOptions['nulls'], Class>();
  const found = known.get(nulls);
  if (found) return found;
  const partial = partialOf(type as new () => object, { deep: true, nulls });
  nestedPartials.set(type, known.set(nulls, partial));
  // Deriving it again would change nothing, and never end if a class holds its own deep partial.
  nestedPartials.set(partial, new Map([undefined, nulls].map((same) => [same, partial])));
  declaredClasses.set(partial, classAsDeclared(type));
  return partial;
}
