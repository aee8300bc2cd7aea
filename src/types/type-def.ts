import type { Class } from '../reflection/classes';
import type { Shape } from './shapes';
import type { ValueKind } from './value-kinds';
import type { ValueType } from './value-type';

/**
 * What the engine asks of a kind of type. Each type carries its definition, so a bundle holds only
 * the types that it uses. Schemas, responses and patches have tables of their own for that reason.
 */
export interface TypeDef<T extends ValueType = ValueType> {
  /** Its name in message codes and in errors. */
  name(type: T): string | undefined;
  /** The JSON types in which its values are sent. */
  shapes(type: T): readonly Shape[];
  /** Whether a constraint that checks these kinds of value can check its values. */
  fits(kinds: readonly ValueKind[], type: T): boolean;
  /** Whether a value has the right JavaScript type, which chooses the member of an `anyOf`. */
  resembles(value: unknown, type: T): boolean;
  /** A sure test for a value of the type, which ignores its parts. `NaN` resembles a number, but fails this. */
  readonly holds?: (value: unknown) => boolean;
  /** Compares two types of this kind, apart from their inner types. Without it, they are equal. */
  equals?(a: T, b: T): boolean;
  /** What to tell a client about a wrong input. Default: the message `typeMismatch.<name>`. */
  mismatch?(type: T, input: unknown): Mismatch | undefined;
  /** The types of its elements or members. */
  inner?(type: T): readonly ValueType[];
  /** The same type, with other inner types. */
  mapInner?(type: T, change: (inner: ValueType) => ValueType): ValueType;
  /** The classes that its values can have. */
  classes?(type: T): readonly Class[];
  /** The same type, with other classes. */
  mapClasses?(type: T, change: (member: Class) => Class): ValueType;
  /** The class whose rules apply to a value. */
  classOf?(type: T, value: unknown): Class | undefined;
  /** An empty value, to keep the index of an element that failed to bind. */
  placeholder?(type: T): object | undefined;
  /** Set for a type whose values have no parts. */
  readonly single?: SingleValueDef;
}

/** A message under `typeMismatch.` in the locale files, with the values of its placeholders. */
export interface Mismatch {
  readonly key: string;
  readonly values?: Readonly<Record<string, unknown>>;
}

/** How the values of a type without parts are read and compared. */
export interface SingleValueDef {
  /** Makes its reader under a binder's options. */
  reader(options: TextOptions): ReadSingle;
  /** Whether blank text is a value. For other types it means `null`, as an empty form field does. */
  readonly takesBlank?: boolean;
  /** Whether no value holds a comma, so that `a,b` in a query is a list of two. */
  readonly isCommaFree?: boolean;
  /** Whether its values are numbers, although they are sent as strings. */
  readonly spellsNumber?: boolean;
  /** For values that are held as strings: gives the same text for equal ones, such as `1.0` and `1`. */
  readonly canonical?: (text: string) => string | undefined;
}

/** The options that decide how single values are read. */
export interface TextOptions {
  readonly strict: boolean;
  readonly trimStrings: boolean;
}

/** Converts one input value, or gives `undefined` if it is not of the type. It reports nothing. */
export interface ReadSingle {
  (input: unknown, run?: ParsedInput): unknown;
  /** Source that is true only for a `value` that is given back as it is, which spares the call. */
  readonly keeps?: string;
}

/** What a parser knows about the input beyond its values. */
export interface ParsedInput {
  readonly input?: ParserNotes | undefined;
}

/** What JSON text says about its numbers, beyond the doubles that they have become. */
export interface NumberSource {
  /** Whether this is what some number has become that has more digits than a double holds. */
  isRounded(number: number): boolean;
  /** How the number under a key of a parsed object or list was written. */
  textOf(number: number, holder: unknown, key: string | number): string | undefined;
}

/** What the readers of single values cannot see from a value alone. */
export interface ParserNotes {
  /** Set if the library has parsed the JSON, so that the digits of its numbers are known. */
  readonly jsonNumbers?: NumberSource | undefined;
  /** Strings that a person has typed for a whole number and that could mean two, such as `2.000`. */
  readonly ambiguousIntegers?: ReadonlySet<unknown> | undefined;
  /** Gives the upload for a `File` in the input, whose bytes had to be read beforehand. */
  uploadFor?(file: object): object | undefined;
}
