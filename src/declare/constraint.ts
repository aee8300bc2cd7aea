import type { Class } from '../reflection/classes';
import type { ConstraintContext, ValidationContext } from './context';
import type { Group } from './groups';
import type { ValueKind } from './value-kinds';
import type { ValueType } from './value-type';

/** The options that every constraint takes beside its attributes. */
export interface ConstraintOptions {
  /** A text with placeholders, or `'{key}'` to name one of the app's texts. */
  message?: string;
  /** The groups that the constraint belongs to. Without it: `Default`. */
  groups?: readonly Group[];
  /** The constraint is checked only if this returns true for the object that holds the field. */
  // A decorator cannot infer its class, and `unknown` would force an annotation on every use.
  // eslint-disable-next-line @typescript-eslint/no-explicit-any
  when?: (object: any, context: ValidationContext) => boolean | undefined;
}

/** The instance of a `validatedBy` class. One instance may serve many fields and requests. */
export interface ConstraintValidator<V = unknown, A = object> {
  isValid: (value: V, attributes: A, context: ConstraintContext) => boolean | PromiseLike<boolean>;
}

/** A JSON Schema, draft 2020-12, or some of its keywords. */
export type JsonSchema = Record<string, unknown>;

/**
 * What {@link defineConstraint} takes. Give exactly one of `isValid`, `validatedBy` and `prepare`.
 * `V` is the type of the checked values and `A` that of the attributes.
 */
export interface ConstraintDefinition<V, A, D = Partial<A>, P = readonly (keyof A)[]> {
  /** The error code. */
  name: string;
  /** The default message: a text with placeholders, or `'{key}'`. */
  message?: string;
  /** The values of attributes that a use leaves out. */
  defaults?: D;
  /** The attributes that the factory takes as leading arguments, as in `Min(1)`. */
  positional?: P;
  /** The kinds of value it can check. On a field of another type, set-up throws. */
  types?: readonly ValueKind[];
  /** Also call it for `undefined` and `null`, and for a list with elements that failed to bind. */
  checksMissing?: boolean;
  /** Says that `isValid` returns a promise, where it is not an `async` function. */
  async?: boolean;
  /** Whether the value passes. */
  isValid?: ConstraintValidator<V, A>['isValid'];
  /** A class with `isValid`, whose instance comes from the `resolve` option. */
  validatedBy?: Class<ConstraintValidator<V, A>>;
  /** Called at set-up to make a fast synchronous test, which may run twice on one value. */
  prepare?: (
    attributes: A,
    type: ValueType,
  ) => (value: V, clock: ValidationContext['clock']) => boolean;
  /** Throws for senseless attributes. Called on declaration, and with the type at set-up. */
  verify?: (attributes: A, type?: ValueType) => void;
  /** JSON Schema keywords that state the rule. `required: true` says that a value must be there. */
  schema?: JsonSchema | ((attributes: A, type: ValueType) => JsonSchema | undefined);
  /** The key of its text in the locale files, where that is not just `name`. */
  messageKey?: (attributes: A, value: V) => string;
  /** More values for the message's placeholders, beside the attributes. */
  messageValues?: (attributes: A) => Readonly<Record<string, unknown>>;
}

/** A constraint's attributes by name. */
export type Attributes = Readonly<Record<string, unknown>>;

/** A definition with its types erased, as the engine sees it. */
export type AnyDefinition = ConstraintDefinition<
  unknown,
  Attributes,
  Attributes,
  readonly string[]
>;

/** One use of a constraint. */
export interface Constraint {
  readonly definition: AnyDefinition;
  readonly attributes: Attributes;
  readonly message: string | undefined;
  readonly groups: readonly Group[];
  readonly when: ConstraintOptions['when'];
  /** The way from the field to the checked values, through `@Each` and `@Keys`. */
  readonly scope: readonly ('each' | 'keys')[];
  /** The parts of a composition that is reported as one error. */
  readonly parts?: readonly Constraint[];
}

/** Stands in a message value for the label of another field of the same object. */
export class SiblingLabel {
  constructor(readonly property: string) {}
}
