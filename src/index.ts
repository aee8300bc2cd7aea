// The core: everything that needs no Express, and so also runs in a browser.

export type { Class } from './declare/class';
export { composeConstraints, Each, Keys } from './declare/compose-constraints';
export type {
  ConstraintDefinition,
  ConstraintOptions,
  ConstraintValidator,
  JsonSchema,
} from './declare/constraint';
export type { ConstraintContext, ValidationContext } from './declare/context';
export type { ConstraintDecorator } from './declare/decorator-types';
export { type ConstraintFactory, defineConstraint } from './declare/define-constraint';
export { omitOf, partialOf, pickOf } from './declare/derived-classes';
export { Field, GroupSequence, Ignore, Valid } from './declare/field-decorators';
export {
  BigDecimal,
  enumOf,
  type FieldType,
  type Infer,
  Integer,
  Json,
  LocalDate,
  mapOf,
  nullable,
  oneOf,
  type TypeToken,
  UploadedFile,
} from './declare/field-types';
export { Default, type Group, group, groupSequence } from './declare/groups';
export type { Unchecked } from './declare/unchecked';

export * from './constraints/index';

export type { Texts } from './messages/catalog';
export {
  createMessageSource,
  type MessageSource,
  type MessageSourceOptions,
} from './messages/message-source';
export type { MessageSourceResolvable } from './messages/resolvable';

export { BindingResult } from './errors/binding-result';
export type { Errors } from './errors/errors';
export {
  BindException,
  type ConstraintViolation,
  ConstraintViolationException,
  MethodArgumentNotValidException,
} from './errors/exceptions';
export { DefaultMessageCodesResolver, type MessageCodesResolver } from './errors/message-codes';
export { FieldError, ObjectError } from './errors/object-error';
export type { Problem, ProblemError, SpringError, SpringErrorBody } from './errors/response-bodies';

export { cascading, CompositeValidator } from './validate/composite-validators';
export { ValidationUtils } from './validate/validation-utils';
export { Validator } from './validate/validator-factories';

export { toJsonSchema } from './schema/json-schema';

export { compile, type CompiledBinder, type CompileOptions } from './binder/compile';
export { type BinderOptions, DataBinder } from './binder/data-binder';
export { InitBinder } from './binder/init-binder';
export type { ValidationOptions } from './binder/options';
export { validate, validateProperty, validateSync } from './binder/validate-object';
export { Validated } from './binder/validated';
