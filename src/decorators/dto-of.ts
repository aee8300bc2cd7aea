import { assertKnownKeys } from '../diagnostics/declaration-errors';
import type { AccessFunction } from '../model/declarations';
import { createDtoClass } from '../model/dto-class';
import { isPlainObject } from '../reflection/properties';
import { DtoField, type LegacyDecorator, type HasWriteOnly } from '../types/dto-field';
import type { Fields, FieldType, Infer } from '../types/token';
import { annotationOf } from './decorator';
import type { ClassDecoratorFor, DecoratorFor, MemberConstraintFor } from './decorator-types';
import { defaultFactory } from './default-value';
import { Field, FIELD_OPTIONS, type FieldOptions } from './field-decorators';

/** The options of a field without a default. */
interface Options extends Omit<FieldOptions, 'required'> {
  default?: never;
  // Every function has a `name`, and would pass for options without this.
  call?: never;
}

/** The options of a field with a default. */
interface OptionsWithDefault<T> extends Omit<Options, 'default'> {
  /** The value of a field that is not sent, or a function that makes it. It is never shared. */
  default: T | (() => T) | undefined;
}

// Infers the default's type, to tell if there is one, and then stays out of the compiler's errors.
type Inferring<Default> = [Default] extends [never] ? { default: Default } : unknown;

// The function stays out of the inference, or its parameter would get no type.
interface Flagged<Flag> {
  writeOnly?: Flag | AccessFunction;
}

// A row need not have a field that is never written. One that a function may open is still needed.
type Declared<Field, Flag> = [Flag] extends [true] ? Field & HasWriteOnly : Field;

/**
 * Declares a DTO class without decorator syntax. A bare type declares a required field, and the
 * arguments after the fields are the class's own decorators.
 * @example
 * const Product = dtoOf('Product', {
 *   name: required(String, NotBlank()),
 *   stock: optional(Integer, Min(0), { default: 0 }),
 *   tags: [String],
 * });
 */
export function dtoOf<const F extends Fields>(
  name: string,
  fields: F,
  ...classRules: ClassDecoratorFor<NoInfer<Infer<F>>>[]
): new () => Infer<F>;
export function dtoOf(name: unknown, fields: unknown, ...classRules: unknown[]): unknown {
  if (typeof name !== 'string' || name === '' || !isPlainObject(fields)) {
    throw new TypeError(
      "dtoOf needs a name and an object of fields: dtoOf('Tag', { id: Integer }).",
    );
  }
  return createDtoClass(name, fields, checkedDecorators(`dtoOf('${name}')`, classRules));
}

/**
 * A field that must be sent, or else its one error is `required`. The type is followed by any
 * decorators, and by an object with the options of `@Field`.
 * @example
 * const Line = dtoOf('Line', { unitPrice: required(Number, Min(0), { name: 'unit_price' }) });
 */
export function required<const F extends FieldType, Flag extends boolean | undefined = undefined>(
  type: F,
  ...rules: (
    | DecoratorFor<NoInfer<NonNullable<Infer<F>>>>
    | NoInfer<MemberConstraintFor<NonNullable<Infer<F>>>>
    | (Options & Flagged<Flag>)
  )[]
): Declared<DtoField<Infer<F>, false>, Flag>;
export function required(type: unknown, ...rules: unknown[]): DtoField {
  return declareField('required', type, rules);
}

/**
 * A field that need not be sent. The type is followed by any decorators, and by an object with
 * `default` and the options of `@Field`.
 * @example
 * app.get('/products', query({ page: optional(Integer, Min(1), { default: 1 }) }), handler);
 */
export function optional<
  const F extends FieldType,
  Default = undefined,
  Flag extends boolean | undefined = undefined,
>(
  type: F,
  ...rules: (
    | DecoratorFor<NoInfer<NonNullable<Infer<F>>>>
    | NoInfer<MemberConstraintFor<NonNullable<Infer<F>>>>
    | (Options & Flagged<Flag>)
    | (OptionsWithDefault<Infer<F>> & Inferring<Default> & Flagged<Flag>)
  )[]
): Declared<DtoField<Infer<F>, undefined extends Default ? true : false>, Flag>;
export function optional(type: unknown, ...rules: unknown[]): DtoField {
  return declareField('optional', type, rules);
}

function declareField(owner: 'required' | 'optional', type: unknown, rules: unknown[]): DtoField {
  const [given = {}, ...others] = rules.filter(isPlainObject);
  const { default: preset, ...options } = given;
  const isRequired = owner === 'required';
  if (others.length > 0) throw new TypeError(`${owner} takes one object of options.`);
  assertKnownKeys(owner, given, [
    ...FIELD_OPTIONS.filter((name) => name !== 'required'),
    'default',
  ]);
  if (isRequired && preset !== undefined) {
    throw new TypeError('A required field would never take its default. Write optional(...).');
  }
  const field = Field(() => type, { ...options, required: isRequired }) as LegacyDecorator;
  const decorators = checkedDecorators(
    owner,
    rules.filter((rule) => !isPlainObject(rule)),
  );
  return new DtoField([field, ...decorators], defaultFactory(preset, type));
}

/** Throws for any other function, such as a predicate or another library's rule: it would do nothing. */
function checkedDecorators(owner: string, given: readonly unknown[]): LegacyDecorator[] {
  for (const decorator of given) annotationOf(owner, decorator);
  return given as LegacyDecorator[];
}
