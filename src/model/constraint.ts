import type { Class } from '../reflection/classes';
import type { ValueKind } from '../types/value-kinds';
import type { ValueType } from '../types/value-type';
import type { ConstraintContext, ValidationContext } from './context';
import type { Group } from './groups';

/** The options that every constraint takes beside its attributes. */
export interface ConstraintOptions {
  /** A message with placeholders, or `'{key}'` to name one of the app's messages. */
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
  /** The default message: a string with placeholders, or `'{key}'`. */
  message?: string;
  /** Default values for the attributes that the decorator is not given. */
  defaults?: D;
  /** The attributes that the factory takes as leading arguments, as in `Min(1)`. */
  positional?: P;
  /** The kinds of value it can check. On a field of another type, set-up throws. */
  types?: readonly ValueKind[];
  /** Also run the constraint for `undefined` and `null`, and for a list with elements that failed to bind. */
  checksMissing?: boolean;
  /** Says that `isValid` returns a promise, where it is not an `async` function. */
  async?: boolean;
  /** Whether the value passes. */
  isValid?: ConstraintValidator<V, A>['isValid'];
  /**
   * A class with `isValid`, whose instance comes from the `resolve` option. If it has
   * `initialize(attributes)`, each use of the constraint gets an instance of its own.
   */
  validatedBy?:
    | Class<ConstraintValidator<V, A> & { initialize: (attributes?: A) => void }>
    | Class<ConstraintValidator<V, A>>;
  /** Called at set-up to make a fast synchronous test, which may run twice on one value. */
  prepare?: (
    attributes: A,
    type: ValueType,
  ) => (value: V, clock: ValidationContext['clock']) => boolean;
  /** Throws for invalid attributes. Called on declaration, and with the field's type at set-up. */
  verify?: (attributes: A, type?: ValueType) => void;
  /** JSON Schema keywords that state the rule. `required: true` says that a value must be there. */
  schema?: JsonSchema | ((attributes: A, type: ValueType) => JsonSchema | undefined);
  /** The key of its message in the locale files, where that is not just `name`. */
  messageKey?: (attributes: A, value: V) => string;
  /** More values for the message's placeholders, beside the attributes. */
  messageValues?: (attributes: A) => Readonly<Record<string, unknown>>;
}

/** A constraint's attributes by name. */
export type Attributes = Readonly<Record<string, unknown>>;

/** A constraint definition without its type parameters, for code that handles any constraint. */
export type AnyDefinition = ConstraintDefinition<
  unknown,
  Attributes,
  Attributes,
  readonly string[]
>;

/** One use of a constraint: its definition, with the attributes and options that it was given. */
export interface Constraint {
  readonly definition: AnyDefinition;
  readonly attributes: Attributes;
  readonly message: string | undefined;
  readonly groups: readonly Group[];
  readonly when: ConstraintOptions['when'];
  /** The `@Each` and `@Keys` around the constraint, outermost first. Empty for the field itself. */
  readonly scope: readonly ('each' | 'keys')[];
  /** The parts of a composition that is reported as one error. */
  readonly parts?: readonly Constraint[];
}

/** A placeholder's value that names another field of the object, to be shown by that field's label. */
export class SiblingLabel {
  constructor(readonly property: string) {}
}
