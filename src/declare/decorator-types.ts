import type { Class } from '../reflection/classes';

/** The type that a misplaced decorator asks for. Its name appears in the compiler's error. */
interface DecoratorDoesNotFitThisType<Expected> {
  readonly expected: Expected;
}

// `unknown` if a constraint on `V` can check every `Actual` that is not missing.
type Accepts<V, Actual> = unknown extends Actual
  ? unknown
  : [NonNullable<Actual>] extends [V]
    ? unknown
    : DecoratorDoesNotFitThisType<V>;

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

// `unknown` if every bound `V` can be assigned to a member of the type `Actual`.
type Holds<V, Actual> = [V, FitsNumericEnums<V, Actual>] extends [Actual, true]
  ? unknown
  : DecoratorDoesNotFitThisType<V>;

// A constraint must accept every value of the member's type. For `@Field` it is the other way
// round: the member's type must accept every value that is bound.
type Fit<Mode, V, Actual> = Mode extends 'checks' ? Accepts<V, Actual> : Holds<V, Actual>;

type Result<Member> = Member extends (...args: never[]) => infer R ? Awaited<R> : Member;

// Private members are not in `keyof`, and are left to the check at set-up.
type MemberOf<O, K> = K extends keyof O ? Result<O[K]> : unknown;

type ParameterOf<O, K, I extends number> = K extends keyof O
  ? O[K] extends (...args: infer Arguments) => unknown
    ? Arguments[I]
    : unknown
  : unknown;

type StandardContext<T> =
  | ClassFieldDecoratorContext<never, T>
  | ClassGetterDecoratorContext<never, T>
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
    target: O,
    key: K & Fit<Mode, V, MemberOf<O, K>>,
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

/** The values that all of the constraints accept. */
export type AcceptedByAll<C> = C extends readonly [Checks<infer V>, ...infer Rest]
  ? V & AcceptedByAll<Rest>
  : unknown;
