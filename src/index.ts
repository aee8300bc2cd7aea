// The core: everything that needs no Express, and so also runs in a browser.

export type { Class } from './reflection/classes';
export { composeConstraints } from './custom-constraints/compose-constraints';
export { defineConstraint } from './custom-constraints/define-constraint';
export { Each, Keys } from './decorators/element-constraints';
export type {
  ConstraintDefinition,
  ConstraintOptions,
  ConstraintValidator,
  JsonSchema,
} from './model/constraint';
export type { ConstraintContext, ValidationContext } from './model/context';
export { DateTimeFormat } from './decorators/date-time-format';
export type { ConstraintDecorator, NormalizeDecorator } from './decorators/decorator-types';
export type { ConstraintFactory } from './decorators/constraint-use';
export { omitOf, partialOf, pickOf } from './derive/derived-classes';
export type { DtoField } from './types/dto-field';
export { dtoOf, optional, required } from './decorators/dto-of';
export { Field, GroupSequence, Ignore, Valid } from './decorators/field-decorators';
export { Normalize, Trim } from './normalize/decorators';
export { type Fields, type FieldType, type Infer, nullable, type TypeToken } from './types/token';
export { anyOf } from './compound-types/any-of';
export { Json } from './compound-types/json';
export { mapOf } from './compound-types/map';
export { oneOf } from './compound-types/one-of';
export { BigDecimal } from './types/single/big-decimal';
export { enumOf } from './types/single/enum';
export { Integer } from './types/single/integer';
export { LocalDate } from './types/single/local-date';
export { LocalDateTime } from './types/single/local-date-time';
export { LocalTime } from './types/single/local-time';
export { UploadedFile } from './types/single/uploaded-file';
export { defineType } from './defined-types/define-type';
export { Default, type Group, group, groupSequence } from './model/groups';
export { Schema } from './decorators/schema-decorator';
export { intersectionOf } from './derive/intersection';
export type { PartialOf } from './derive/partial-types';
export type { Unchecked } from './model/unchecked';

export * from './constraints/index';

export type { Texts } from './messages/catalog';
export { createMessageSource, type MessageSourceOptions } from './messages/message-source';
export type { MessageSource } from './messages/catalog-source';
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
export type { ValidationOptions } from './plan/options';
export { validate, validateProperty, validateSync } from './api/validate-object';
export { Validated } from './methods/validated';
export { type StandardSchema, toStandardSchema } from './api/to-standard-schema';
export type { HasWriteOnly } from './types/dto-field';
