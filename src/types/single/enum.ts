import { SHAPES } from '../shapes';
import { TypeToken } from '../token';
import type { ReadSingle, TextOptions, TypeDef } from '../type-def';
import type { ValueKind } from '../value-kinds';
import type { TypeOfKind, ValueType } from '../value-type';
import { readNumber } from './number';
import { keeping } from './single-type';

// Up to here, comparing with each member is quicker than a lookup in a Set.
const FEW_MEMBERS = 4;

function enumReader(members: ReadonlySet<unknown>, options: TextOptions): ReadSingle {
  const few = [...members].slice(0, FEW_MEMBERS);
  return keeping(few.map((value) => `value === ${JSON.stringify(value)}`).join(' || '), (input) => {
    if (members.has(input)) return input;
    if (typeof input !== 'string') return undefined;
    if (options.trimStrings && members.has(input.trim())) return input.trim();
    const number = options.strict ? undefined : readNumber(input);
    return members.has(number) ? number : undefined;
  });
}

/** The type of a fixed set of values. */
export function enumType(values: readonly (string | number)[]): ValueType {
  const members = new Set<unknown>(values);
  const shapes = SHAPES.filter((shape) => values.some((value) => typeof value === shape));
  const def: TypeDef<TypeOfKind<'enum'>> = {
    name: () => 'Enum',
    shapes: () => shapes,
    fits: (kinds) => shapes.every((shape) => kinds.includes(shape as ValueKind)),
    resembles: (value) => shapes.some((shape) => typeof value === shape),
    holds: (value) => members.has(value),
    equals: (_, other) =>
      other.values.length === values.length && other.values.every((one) => members.has(one)),
    mismatch: () => ({ key: 'Enum', values: { values: [...values] } }),
    single: { reader: (options) => enumReader(members, options) },
  };
  return { kind: 'enum', values, nullable: false, def };
}

/**
 * One of a fixed set of strings or numbers, given as a list or as a TypeScript enum.
 * @example
 * class Post { @Field(enumOf(['draft', 'live'])) status: 'draft' | 'live' = 'draft'; }
 */
export function enumOf<const V extends string | number>(values: readonly V[]): TypeToken<V>;
export function enumOf<E extends Record<string, string | number>>(values: E): TypeToken<E[keyof E]>;
export function enumOf(first: object | string, ...others: unknown[]): TypeToken {
  // Plain JavaScript can leave out the brackets. A string would pass for an enum of its letters.
  const source = typeof first === 'string' ? [first, ...others] : first;
  const values: unknown[] = Array.isArray(source) ? source : valuesOfEnum(source);
  const isUsable = (value: unknown): value is string | number =>
    typeof value === 'string' || Number.isFinite(value);
  if (values.length === 0 || !values.every(isUsable)) {
    throw new TypeError('enumOf needs an enum, or a list with at least one string or number.');
  }
  const type = enumType([...new Set(values)]);
  return new TypeToken(() => type);
}

function valuesOfEnum(source: object | undefined): unknown[] {
  const members = { ...source } as Record<string, unknown>;
  // A numeric enum also maps each number back to its name.
  const isReverse = (key: string, value: unknown): boolean =>
    typeof value === 'string' && typeof members[value] === 'number' && `${members[value]}` === key;
  return Object.entries(members).flatMap(([key, value]) => (isReverse(key, value) ? [] : [value]));
}
