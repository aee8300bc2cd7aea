import type { Class } from '../reflection/classes';

/** Named so that the compiler's message says what is wrong. */
interface DecoratorDoesNotFitThisType<Expected> {
  readonly expected: Expected;
}

type Accepts<V, Actual> = unknown extends Actual
  ? unknown
  : [NonNullable<Actual>] extends [V]
    ? unknown
    : DecoratorDoesNotFitThisType<V>;

// TypeScript lets any number be assigned to a numeric enum, so those are compared as text.
type IsAnyNumber<T> = `${number}` extends `${Extract<T, number>}` ? true : false;

type ElementOf<T> = T extends readonly (infer Element)[]
  ? Element
  : T extends object
    ? string extends keyof T
      ? T[keyof T]
      : never
    : never;

type Widens<V, Actual> = unknown extends Actual
  ? true
  : IsAnyNumber<V> extends true
    ? IsAnyNumber<Actual>
    : [ElementOf<V>] extends [never]
      ? true
      : [ElementOf<Actual>] extends [never]
        ? true
        : Widens<ElementOf<V>, ElementOf<Actual>>;

type Holds<V, Actual> = [V, Widens<V, Actual>] extends [Actual, true]
  ? unknown
  : DecoratorDoesNotFitThisType<V>;

// A constraint must accept all that the member can hold; a member must hold all that is bound.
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
