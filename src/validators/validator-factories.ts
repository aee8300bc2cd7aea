import { assertKnownKeys } from '../diagnostics/declaration-errors';
import type { Errors } from '../errors/errors';
import { lacksProperty, modelOf } from '../model/class-model';
import { isLeftOut, isOrDerivesFrom } from '../model/class-origins';
import type { ValidationContext } from '../model/context';
import { checkedGroups, type Group } from '../model/groups';
import type { Unchecked } from '../model/unchecked';
import { isInAbsentField } from '../paths/value-node';
import { type Class, isSubclass } from '../reflection/classes';
import { isDeclaredAsync } from '../reflection/promises';
import { readField } from '../rules/accessors';
import type { Resolve } from '../rules/class-rules';
import { AppBeanValidator } from './bean-validator';
import { classOfTarget, contextOfErrors, invoke, viewOf } from './invoke';
import { type ForeignSchema, validateWithSchema } from './schema-validator';
import type { ValidateFunction, Validator as ValidatorInterface } from './validator';

/** A check of whole objects: `supports(type)` and `validate(target, errors, context)`. */
// An interface rather than an alias, so that editors show this name.
// eslint-disable-next-line @typescript-eslint/no-empty-object-type
export interface Validator<T = object> extends ValidatorInterface<T> {}

function create<T>(
  factory: string,
  type: Class,
  validate: ValidateFunction<T>,
  matches: (given: Class, own: Class) => boolean = isSubclass,
): Validator<T> & { name: string } {
  if (typeof type !== 'function' || typeof validate !== 'function') {
    throw new TypeError(`Validator.${factory} needs a class and a function.`);
  }
  const name = `Validator.${factory}(${type.name})`;
  return { name, supports: (given) => matches(given, type), validate: withContext(validate) };
}

/** Supplies the context to a caller who leaves it out, as in Spring's `validate(target, errors)`. */
function withContext<T>(validate: ValidateFunction<T>): Validator<T>['validate'] {
  const call: Validator<T>['validate'] = (target, errors, context) =>
    validate(target, errors, context ?? contextOfErrors(errors));
  // Still declared async, so that a synchronous call can refuse it before it starts.
  const wrapper: typeof call = isDeclaredAsync(validate) ? async (...args) => call(...args) : call;
  // Its length shows whether the function takes `errors` at all.
  return Object.defineProperty(wrapper, 'length', { value: validate.length });
}

/** Makes validators from functions and schemas. */
export const Validator = {
  /**
   * A validator for a class and its subclasses.
   * @example
   * const adult = Validator.forInstanceOf(Person, ({ age = 0 }, errors) => {
   *   if (age < 18) errors.rejectValue('age', 'tooYoung', [18], 'must be at least {{0}}');
   * });
   */
  forInstanceOf<T extends object>(type: Class<T>, validate: ValidateFunction<T>): Validator<T> {
    return create('forInstanceOf', type, validate);
  },

  /** A validator for exactly one class, and not its subclasses. */
  forType<T extends object>(type: Class<T>, validate: ValidateFunction<T>): Validator<T> {
    return create('forType', type, validate, isOrDerivesFrom);
  },

  /**
   * A validator for one field, so that one rule can serve differently named fields of several
   * classes. In the rule, `errors.reject` reports on that field.
   * @example
   * new CompositeValidator(
   *   Validator.forField(User, 'email', companyEmail),
   *   Validator.forField(Supplier, 'contact', companyEmail),
   * );
   */
  forField<T extends object, K extends keyof T & string>(
    type: Class<T>,
    field: K,
    rule: (
      value: Unchecked<T[K]> | undefined,
      errors: Errors,
      context: ValidationContext,
    ) => void | Promise<void>,
  ): Validator<T> {
    const validator = {
      name: `Validator.forField(${type.name})`,
      supports: () => true,
      validate: rule,
    };
    const validate: ValidateFunction<T> = (target, errors, context) => {
      const view = viewOf(errors);
      const own = classOfTarget(view.locate(''), target) ?? type;
      if (isLeftOut(modelOf(own), target, field)) return undefined;
      if (lacksProperty(own, field, target))
        throw new TypeError(`${own.name} has no field "${field}".`);
      const node = view.locate(field);
      if (isInAbsentField(node)) return undefined;
      const object = { ...node, value: readField(target, field, view.run) };
      if (view.run.errors.bindingErrorAt(object.path)) return undefined;
      return invoke({ validator, object, type: undefined }, view.run, context);
    };
    return create('forField', type, validate);
  },

  /**
   * The bean validator, to inject and delegate to. A chain that holds it checks the constraints
   * once. With `groups`, it checks those in place of the caller's, as a further step of a chain.
   * @example
   * const constraints = Validator.forConstraints();
   * await constraints.validate(product, errors);
   */
  forConstraints(
    options: { resolve?: Resolve; groups?: readonly Group[] } = {},
  ): Validator<unknown> {
    const name = 'Validator.forConstraints';
    assertKnownKeys(name, options, ['resolve', 'groups']);
    if (options.resolve !== undefined && typeof options.resolve !== 'function')
      throw new TypeError(`${name}: the option resolve must be a function.`);
    const bean = new AppBeanValidator(options.resolve);
    const groups = checkedGroups(`${name}: groups`, options.groups ?? []);
    if (groups.length === 0) return bean;
    const forGroups: Validator<unknown> & { name: string } = {
      name,
      supports: () => true,
      validate: (target, errors, context = contextOfErrors(errors)) =>
        bean.validate(target, errors, { ...context, groups }),
    };
    return forGroups;
  },

  /**
   * A validator from a zod, Valibot, ArkType or other Standard Schema. The schema sees the bound
   * object, with property names and converted values. What it outputs is not used.
   *
   * The schema may be async. Each issue becomes an error with the code `invalid` and the schema's
   * message, except for a field that failed to bind. An issue on a key that the class does not have
   * throws.
   * @example
   * Validator.fromSchema(User, z.object({ name: z.string().startsWith('A') }));
   */
  fromSchema<T extends object>(type: Class<T>, schema: ForeignSchema): Validator<T> {
    return create<T>('fromSchema', type, validateWithSchema(type, schema));
  },
};
