import * as classValidator from 'express-databinder/class-validator';
import { resolve } from 'node:path';
import * as everything from 'express-databinder';
import * as core from 'express-databinder/core';
import ts from 'typescript';
import { describe, expect, test } from 'vitest';

// An export can never be taken back, so a change to these lists has to be meant.

const CORE_VALUES = `
  AssertFalse AssertTrue BigDecimal BindException BindingResult CodePointLength
  CompositeValidator ConstraintViolationException CreditCardNumber DataBinder DecimalMax
  DecimalMin Default DefaultMessageCodesResolver Digits EAN Each Email Field FieldError
  FieldsMatch FileSize FileType Future FutureOrPresent GroupSequence ISBN Ignore InitBinder
  Integer Json Keys Length LocalDate Max MethodArgumentNotValidException Min Negative
  NegativeOrZero NotBlank NotEmpty NotNull Null ObjectError Past PastOrPresent Pattern Positive
  PositiveOrZero Range Size URL UUID UniqueElements UploadedFile Valid Validated ValidationUtils
  Validator cascading compile composeConstraints createMessageSource defineConstraint enumOf
  group groupSequence mapOf nullable omitOf oneOf partialOf pickOf toJsonSchema validate
  validateProperty validateSync
  DateTimeFormat LocalDateTime LocalTime
  anyOf intersectionOf
  Normalize Trim dtoOf optional required ResponseStatusException
  Schema serialize
  defineType toStandardSchema
`;
const CORE_TYPES = `
  BinderOptions Class CompileOptions CompiledBinder ConstraintContext ConstraintDecorator
  ConstraintDefinition ConstraintFactory ConstraintOptions ConstraintValidator
  ConstraintViolation Errors FieldType Group Infer JsonSchema MessageCodesResolver MessageSource
  MessageSourceOptions MessageSourceResolvable Problem ProblemError SpringError SpringErrorBody
  Texts TypeToken Unchecked ValidationContext ValidationOptions
  PartialOf
  DtoField Fields NormalizeDecorator
  StandardSchema HasWriteOnly
`;
const EXPRESS_VALUES = `
  ExceptionHandler loadMessages
  bind body bound controllerAdvice cookies createBinding form getBindingResult headers params
  query toOpenApi
  operation
  responds
`;
const EXPRESS_TYPES = `
  AdviceOptions Binding ControllerAdvice FormatContext Middleware OpenApiDocument OpenApiOptions
  RouteOptions
  OperationOptions
  ResponseMiddleware
`;

const namesIn = (list: string) => list.trim().split(/\s+/).sort();

/** All that the compiler lets a user import from a file, values and types alike. */
function declaredExportsOf(path: string) {
  const file = resolve(import.meta.dirname, '../..', path);
  const program = ts.createProgram([file], {
    module: ts.ModuleKind.Preserve,
    noLib: true,
    types: [],
  });
  const checker = program.getTypeChecker();
  const module = checker.getSymbolAtLocation(program.getSourceFile(file)!)!;
  return checker.getExportsOfModule(module).map(({ name }) => name);
}

describe.each([
  ['express-databinder/core', 'src/index.ts', core, CORE_VALUES, CORE_TYPES],
  [
    'express-databinder/class-validator',
    'adapters/class-validator/index.ts',
    classValidator,
    'classValidator',
    'ClassValidatorOptions',
  ],
  [
    'express-databinder',
    'middleware/index.ts',
    everything,
    CORE_VALUES + EXPRESS_VALUES,
    CORE_TYPES + EXPRESS_TYPES,
  ],
])('%s', (_, file, entryPoint, values, types) => {
  test('exports exactly the listed values', () => {
    expect(Object.keys(entryPoint).sort()).toEqual(namesIn(values));
  });

  test('exports exactly the listed types beside them', () => {
    const typesOnly = declaredExportsOf(file).filter((name) => !(name in entryPoint));
    expect(typesOnly.sort()).toEqual(namesIn(types));
  });
});
