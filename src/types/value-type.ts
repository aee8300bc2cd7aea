import type { Class } from '../reflection/classes';
import type { TypeDef } from './type-def';

/** The kinds of type whose values have no parts. Each has a file in `single/`, as `enum` has. */
export type SingleKind =
  | 'string'
  | 'number'
  | 'integer'
  | 'boolean'
  | 'bigint'
  | 'date'
  | 'decimal'
  | 'localDate'
  | 'localDateTime'
  | 'localTime'
  | 'file';

/** A name and rules that `defineType` has given to a type. */
export interface TypeAlias {
  /** Without one, it only adds its rules. */
  readonly name: string | undefined;
  /** The message of a `typeMismatch`. */
  readonly message?: string | undefined;
  readonly schema?: Readonly<Record<string, unknown>> | undefined;
}

/** A type whose values the app's code makes from those of another type. */
export interface ParsedType {
  readonly kind: 'parsed';
  readonly from: ValueType;
  readonly parse: (value: unknown) => unknown;
  readonly write: (value: unknown) => unknown;
  readonly is: ((value: unknown) => boolean) | undefined;
}

// The published declarations lack this member, so that an app's `switch` over `kind` stays complete.
interface InternalTypes {
  /** @internal */
  parsed: ParsedType;
}

/** A declared type, as constraint definitions see it. It is `unknown` where none was declared. */
export type ValueType = {
  readonly nullable: boolean;
  /** @internal What the engine needs to know about this kind of type. */
  readonly def: TypeDef;
  /** @internal The field's `@DateTimeFormat`. In a list or a map, the elements' type has it. */
  readonly format?: DateFormat | undefined;
  /** @internal What each `defineType` around this type has added to it, the innermost first. */
  readonly aliases?: readonly TypeAlias[] | undefined;
} & (
  | InternalTypes[keyof InternalTypes]
  | { [K in SingleKind]: { readonly kind: K } }[SingleKind]
  | { readonly kind: 'enum'; readonly values: readonly (string | number)[] }
  | { readonly kind: 'json' }
  | { readonly kind: 'unknown' }
  | { readonly kind: 'list'; readonly element: ValueType }
  | { readonly kind: 'map'; readonly element: ValueType }
  | { readonly kind: 'object'; readonly class: Class }
  | { readonly kind: 'anyOf'; readonly members: readonly ValueType[] }
  | { readonly kind: 'oneOf'; readonly tag: string; readonly members: ReadonlyMap<string, Class> }
);

/** The tag that tells types apart. */
export type Kind = ValueType['kind'];

/** The kinds whose values may hold other values. */
export type CompoundKind = Exclude<Kind, SingleKind | 'enum'>;

/** The members of {@link ValueType} with the given kinds. */
export type TypeOfKind<K> = Extract<ValueType, { kind: K }>;

/** One function for each kind. It has no default, so the compiler names a table that lacks a kind. */
export type KindTable<Args extends unknown[], Result, Kinds extends Kind = Kind> = {
  readonly [K in Kinds]: (type: TypeOfKind<K>, ...args: Args) => Result;
};

/** Calls the row of a table that is for the type's kind. */
export function byKind<Args extends unknown[], Result, Kinds extends Kind>(
  table: KindTable<Args, Result, Kinds>,
  type: ValueType & { readonly kind: Kinds },
  ...args: Args
): Result {
  const row = table[type.kind] as (type: ValueType, ...args: Args) => Result;
  return row(type, ...args);
}

/** How a `@DateTimeFormat` spells dates and times in requests and responses. */
export interface DateFormat {
  /** As it was declared. */
  readonly pattern: string;
  /** The types that it can spell. */
  readonly kinds: readonly SingleKind[];
  /** Whether values are sent as numbers, and not as strings. */
  readonly isNumeric: boolean;
  /** The JSON Schema of what is sent. */
  readonly schema: Readonly<Record<string, unknown>>;
  /** What was sent, as a `Date` or in ISO 8601. The calendar may not have that day. */
  parse(sent: unknown): Date | string | undefined;
  /** What to send for a `Date` or an ISO 8601 string. `undefined` for any other value. */
  write(value: unknown): string | number | undefined;
}
