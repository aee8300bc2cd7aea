import type { Class } from '../reflection/classes';
import type { JsonValue } from '../types/json-value';

/** The type that a misplaced decorator asks for. Its name appears in the compiler's error. */
interface DecoratorDoesNotFitThisType<Expected> {
  readonly expected: Expected;
}

type ShapeOf<T> = T extends string
  ? 'string'
  : T extends number
    ? 'number'
    : T extends boolean
      ? 'boolean'
      : T extends bigint
        ? 'bigint'
        : T extends Date
          ? 'date'
          : T extends readonly unknown[]
            ? 'list'
            : 'object';

type ByShape<T> = { [Member in T as ShapeOf<Member>]: Member };

// For a type that needs an `anyOf`, each member in a tuple of its own. `never` for any other.
type Members<T, Shapes extends keyof ByShape<T> = keyof ByShape<T>> = [JsonValue] extends [T | null]
  ? never
  : Shapes extends unknown
    ? keyof ByShape<T> extends Shapes
      ? never
      : [ByShape<T>[Shapes]]
    : never;

// `unknown` if a constraint on `V` can check every `Actual` that is not missing.
type AcceptsAll<V, Actual> = unknown extends Actual
  ? unknown
  : [NonNullable<Actual>] extends [V]
    ? unknown
    : DecoratorDoesNotFitThisType<V>;

// In an `anyOf`, it is enough that it can check one member. A mix of strings and numbers alone
// may also be an enum, all of whose values a constraint has to check.
type Accepts<V, Actual> = unknown extends Actual
  ? unknown
  : [NonNullable<Actual>] extends [V]
    ? unknown
    : [NonNullable<Actual>] extends [string | number]
      ? DecoratorDoesNotFitThisType<V>
      : [Extract<Members<NonNullable<Actual>>, [V]>] extends [never]
        ? DecoratorDoesNotFitThisType<V>
        : unknown;

// TypeScript lets any number be assigned to a numeric enum, so numbers are compared as strings.
type IsAnyNumber<T> = `${number}` extends `${Extract<T, number>}` ? true : false;

type ElementOf<T> = T extends readonly (infer Element)[]
  ? Element
  : T extends object
    ? string extends keyof T
      ? T[keyof T]
      : never
    : never;

// False if `V` can be any number where `Actual` is a numeric enum, also inside a list or a map.
type FitsNumericEnums<V, Actual> = unknown extends Actual
  ? true
  : IsAnyNumber<V> extends true
    ? IsAnyNumber<Actual>
    : [ElementOf<V>] extends [never]
      ? true
      : [ElementOf<Actual>] extends [never]
        ? true
        : FitsNumericEnums<ElementOf<V>, ElementOf<Actual>>;

// `unknown` for identical types. The compiler can tell those even if they hold a type parameter,
// as they do in a function that makes a DTO class.
type UnlessSame<A, B, Otherwise> =
  (<P>() => P extends A | undefined ? 1 : 2) extends <P>() => P extends B | undefined ? 1 : 2
    ? unknown
    : Otherwise;

type Assignable<V, Actual> = [V, FitsNumericEnums<V, Actual>] extends [Actual, true]
  ? unknown
  : DecoratorDoesNotFitThisType<V>;

// `unknown` if every bound `V` can be assigned to a member of the type `Actual`.
type Holds<V, Actual> = UnlessSame<
  Actual,
  V,
  UnlessSame<Actual, V | null, UnlessSame<Actual, Readonly<V>, Assignable<V, Actual>>>
>;

// A constraint must accept every value of the member's type. For `@Field` it is the other way
// round: the member's type must accept every value that is bound. `@Normalize` needs both.
type Fit<Mode, V, Actual> = Mode extends 'checks'
  ? Accepts<V, Actual>
  : Mode extends 'binds'
    ? Holds<V, Actual>
    : AcceptsAll<V, Actual> & Holds<V, Actual>;

type Result<Member> = Member extends (...args: never[]) => infer R ? Awaited<R> : Member;

// Private members are not in `keyof`, and are left to the check at set-up.
type MemberOf<O, K> = K extends keyof O ? Result<O[K]> : unknown;

// `MemberOf` and `Accepts` stay undecided for a field whose type is a type parameter. Assigning the
// object to a type with that one field does not.
type WithField<Mode, V, O, K extends string> = Mode extends 'checks'
  ? { readonly [P in K]?: V | null | undefined }
  : Fit<Mode, V, K extends keyof O ? O[K] : unknown>;

type ParameterOf<O, K, I extends number> = K extends keyof O
  ? O[K] extends (...args: infer Arguments) => unknown
    ? Arguments[I]
    : unknown
  : unknown;

type StandardContext<T> =
  | ClassFieldDecoratorContext<never, T>
  | ClassGetterDecoratorContext<never, T>
  | ClassSetterDecoratorContext<never, T>
  | ClassAccessorDecoratorContext<never, T>;

interface MemberDecorator<Mode, V> {
  <O extends object, K extends string, I extends number>(
    target: O,
    method: K & Fit<Mode, V, ParameterOf<O, K, I>>,
    index: I,
  ): void;
  <T>(value: unknown, context: StandardContext<T> & Fit<Mode, V, T>): void;
  <M extends (...args: never[]) => unknown>(
    method: M,
    context: { kind: 'method' } & Fit<Mode, V, Result<M>>,
  ): void;
  <O extends object, K extends string>(
    target: O & NoInfer<WithField<Mode, V, O, K>>,
    key: K,
    descriptor?: undefined,
  ): void;
  <O extends object, K extends string>(
    target: O,
    key: K & Fit<Mode, V, MemberOf<O, K>>,
    descriptor?: PropertyDescriptor,
  ): void;
  // Nothing matches this. The compiler explains only the last overload, and this one takes the first
  // argument of either form, so that the error names the type that fits.
  (
    target: unknown,
    key: string & DecoratorDoesNotFitThisType<V>,
    descriptor?: PropertyDescriptor,
  ): void;
}

declare const checked: unique symbol;

/** Lets `Each` and `composeConstraints` infer what their constraints accept. */
export interface Checks<V> {
  readonly [checked]: (value: V) => void;
}

/** A decorator, in the legacy and the standard form, for whatever holds a `V`. */
export interface ConstraintDecorator<V = unknown> extends MemberDecorator<'checks', V>, Checks<V> {
  <C extends Class>(target: C & Accepts<V, InstanceType<C>>, context?: { kind: 'class' }): void;
}

/** A decorator, in the legacy and the standard form, for a member that can hold any `V`. */
export type FieldDecorator<V> = MemberDecorator<'binds', V>;

declare const produced: unique symbol;

/**
 * A decorator, in the legacy and the standard form, for a field whose type is exactly `V`.
 * @example
 * const Lower = (): NormalizeDecorator<string> => Normalize((one: string) => one.toLowerCase());
 */
export interface NormalizeDecorator<V> extends MemberDecorator<'changes', V>, Checks<V> {
  readonly [produced]: V;
}

/** A decorator that fits a field of the type `V`, as an argument of `required` or `optional`. */
export interface DecoratorFor<V> extends Checks<V> {
  readonly [produced]?: V;
}

type ChecksOne<Member> = Member extends [infer V]
  ? Checks<V> & { readonly [produced]?: never }
  : never;

/** A constraint that fits one member of an `anyOf` whose type is `V`. */
export type MemberConstraintFor<V> = ChecksOne<Members<V>>;

/** A decorator that fits a class whose instances are `T`, as an argument of `dtoOf`. */
export type ClassDecoratorFor<T> =
  Checks<T> | (((target: Class, context?: { kind: 'class' }) => void) & { [checked]?: never });

/** The values that all of the constraints accept. */
export type AcceptedByAll<C> = C extends readonly [Checks<infer V>, ...infer Rest]
  ? V & AcceptedByAll<Rest>
  : unknown;
