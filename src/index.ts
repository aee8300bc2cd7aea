// The core: everything that needs no Express, and so also runs in a browser.

export type { Class } from './reflection/classes';
export { composeConstraints, Each, Keys } from './declare/compose-constraints';
export type {
  ConstraintDefinition,
  ConstraintOptions,
  ConstraintValidator,
  JsonSchema,
} from './declare/constraint';
export type { ConstraintContext, ValidationContext } from './declare/context';
export { DateTimeFormat } from './declare/date-time-format';
export type { ConstraintDecorator, NormalizeDecorator } from './declare/decorator-types';
export { type ConstraintFactory, defineConstraint } from './declare/define-constraint';
export { omitOf, partialOf, pickOf } from './derive/derived-classes';
export type { DtoField } from './declare/dto-field';
export { dtoOf, optional, required } from './declare/dto-of';
export { Field, GroupSequence, Ignore, Normalize, Trim, Valid } from './declare/field-decorators';
export { type Fields, type FieldType, type Infer, nullable, type TypeToken } from './types/token';
export { anyOf } from './types/compound/any-of';
export { Json } from './types/compound/json';
export { mapOf } from './types/compound/map';
export { oneOf } from './types/compound/one-of';
export { BigDecimal } from './types/single/big-decimal';
export { enumOf } from './types/single/enum';
export { Integer } from './types/single/integer';
export { LocalDate } from './types/single/local-date';
export { LocalDateTime } from './types/single/local-date-time';
export { LocalTime } from './types/single/local-time';
export { UploadedFile } from './types/single/uploaded-file';
export { Default, type Group, group, groupSequence } from './declare/groups';
export { Schema } from './declare/schema-decorator';
export { intersectionOf } from './derive/intersection';
export type { PartialOf } from './derive/partial-types';
export type { Unchecked } from './declare/unchecked';

export * from './constraints/index';

export type { Texts } from './messages/catalog';
export {
  createMessageSource,
  type MessageSource,
  type MessageSourceOptions,
} from './messages/message-source';
export type { MessageSourceResolvable } from './messages/resolvable';

export { BindException, BindingResult } from './results/binding-result';
export type { Errors } from './errors/errors';
export {
  type ConstraintViolation,
  ConstraintViolationException,
  MethodArgumentNotValidException,
} from './results/exceptions';
export { ResponseStatusException } from './results/response-status-exception';
export { DefaultMessageCodesResolver, type MessageCodesResolver } from './messages/message-codes';
export { FieldError, ObjectError } from './errors/object-error';
export type { Problem, ProblemError, SpringError, SpringErrorBody } from './errors/response-bodies';

export { cascading, CompositeValidator } from './validators/composite-validators';
export { ValidationUtils } from './validators/validation-utils';
export { Validator } from './validators/validator-factories';

export { serialize } from './serialize/serialize';
export { toJsonSchema } from './schema/json-schema';

export { compile, type CompiledBinder, type CompileOptions } from './api/compile';
export type { BinderOptions } from './api/config-levels';
export { DataBinder } from './api/data-binder';
export { InitBinder } from './api/init-binder';
export type { ValidationOptions } from './api/options';
export { validate, validateProperty, validateSync } from './api/validate-object';
export { Validated } from './methods/validated';
