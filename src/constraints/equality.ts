import { defineConstraint } from '../custom-constraints/define-constraint';
import { warnOnce } from '../diagnostics/warnings';
import { lacksProperty, modelOf } from '../model/class-model';
import { SiblingLabel } from '../model/constraint';
import { classOfInstance } from '../reflection/classes';
import { hasOnlySetter } from '../reflection/properties';
import { aliasIn } from '../types/queries';
import { UNKNOWN } from '../types/unknown';
import type { ValueType } from '../types/value-type';
import { badAttribute } from './attribute-checks';
import { defineBuiltIn } from './define-built-in';
import { ValueKeys } from './value-keys';

type List = readonly unknown[] | ReadonlySet<unknown>;

interface FieldPair {
  first: string;
  /** The field that gets the error. */
  second: string;
}

// Up to here, comparing each pair is quicker than filling a Set.
const SHORT_LIST = 16;

/**
 * No two elements may be equal. Objects and lists compare by value, and dates by time.
 * @example
 * class Post { @Field([String]) @UniqueElements() tags?: string[]; }
 */
export const UniqueElements = defineBuiltIn<List>({
  name: 'UniqueElements',
  types: ['list'],
  prepare(_, type) {
    const element = type.kind === 'list' ? type.element : UNKNOWN;
    // Equal decimals and equal times can be different strings.
    if (element.def.single?.canonical || aliasIn(element))
      return (list) => hasUniqueValues(list, element);
    return (list) => (isShortAndFlat(list) ? hasNoRepeat(list) : hasUniqueValues(list, element));
  },
  schema: { uniqueItems: true },
});

/**
 * Two fields of a class must be equal, or both be missing. The second one gets the error.
 * @example
 * @FieldsMatch('password', 'confirmPassword')
 * class SignUp { @NotBlank() password!: string; @NotBlank() confirmPassword!: string; }
 */
export const FieldsMatch = defineBuiltIn<object, FieldPair, never, ['first', 'second']>(
  {
    name: 'FieldsMatch',
    types: ['object'],
    positional: ['first', 'second'],
    verify({ first, second }, type) {
      for (const [name, property] of Object.entries({ first, second })) {
        if (typeof property !== 'string' || property === '') {
          throw badAttribute(name, 'the name of a field', property);
        }
        if (type?.kind === 'object' && lacksProperty(type.class, property)) {
          throw new TypeError(
            `${type.class.name} has no field "${property}". Name a declared one.`,
          );
        }
        if (type?.kind === 'object' && hasOnlySetter(type.class.prototype as object, property)) {
          const what = `@FieldsMatch cannot read ${type.class.name}.${property}, which has only a setter`;
          warnOnce(type.class, `${what}. Add a getter.`);
        }
      }
      if (first === second) throw new TypeError(`"${first}" is named twice. Name two fields.`);
    },
    isValid(object, { first, second }, context) {
      if (haveEqualValues(object as Record<string, unknown>, first, second)) return true;
      context.addViolation({ field: second });
      return false;
    },
    messageValues: ({ first }) => ({ other: new SiblingLabel(first) }),
  },
  defineConstraint,
);

function isShortAndFlat(list: List): list is readonly unknown[] {
  if (!Array.isArray(list) || list.length > SHORT_LIST) return false;
  for (const element of list as unknown[]) {
    if (typeof element !== 'string' && !Number.isFinite(element)) return false;
  }
  return true;
}

function hasNoRepeat(list: readonly unknown[]): boolean {
  for (let later = 1; later < list.length; later++) {
    for (let earlier = 0; earlier < later; earlier++) {
      if (list[earlier] === list[later]) return false;
    }
  }
  return true;
}

// Numbers also go into the Set as strings. The engine's hashes of numbers are predictable, so a
// client could send many that collide.
function hasUniqueValues(list: List, element: ValueType): boolean {
  const keys = new ValueKeys(list);
  const seen = new Set<string>();
  for (const value of list) {
    const key = keys.keyOf(value, element);
    if (seen.has(key)) return false;
    seen.add(key);
  }
  return true;
}

// A getter may throw until its setter is called. `tryGet` would do, but V8 is slow to read a
// property in a place that sees many names.
function haveEqualValues(object: Record<string, unknown>, first: string, second: string): boolean {
  let a: unknown;
  let b: unknown;
  try {
    a = object[first];
  } catch {
    a = undefined;
  }
  try {
    b = object[second];
  } catch {
    b = undefined;
  }
  return a === b || areEquivalent(object, { first, second }, a, b);
}

function areEquivalent(
  object: object,
  { first, second }: FieldPair,
  a: unknown,
  b: unknown,
): boolean {
  const { fields } = modelOf(classOfInstance(object));
  const types = [first, second].map((property) => fields.get(property)?.type);
  // If either field is a BigDecimal, both values are compared as decimals.
  const type = types.find((declared) => declared?.def.single?.canonical) ?? types[0] ?? UNKNOWN;
  const [own = type, other = type] = types.map((one) => (one?.kind === 'parsed' ? one : type));
  const keys = new ValueKeys(object);
  return keys.keyOf(a, own) === keys.keyOf(b, other);
}
