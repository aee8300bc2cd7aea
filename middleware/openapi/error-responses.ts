import { Json } from '../../src/compound-types/json';
import { warn } from '../../src/diagnostics/warnings';
import type { JsonSchema } from '../../src/model/constraint';
import { resolveType } from '../../src/model/resolve-type';
import { Definition } from '../../src/schema/definitions';
import type { AdviceOptions } from '../advice/advice-options';
import { type Content, responseSchemaOf } from './response-schemas';
import type { ResponseSettings } from './route-notes';

/** The shapes of error body that `controllerAdvice` has built in. */
export type ErrorFormat = 'problem' | 'spring';

const text = (description?: string): JsonSchema => ({
  type: 'string',
  ...(description && { description }),
});
const listOf = (items: JsonSchema): JsonSchema => ({ type: 'array', items });
const REJECTED_VALUE = {
  description: 'What was sent, if the server is set to show it.',
  // Any JSON, spelled out so that a generated client can tell the kinds of value apart.
  anyOf: [
    ...['string', 'number', 'boolean', 'null'].map((type) => ({ type })),
    listOf({}),
    { type: 'object', additionalProperties: true },
  ],
};
const TRUNCATED = {
  type: 'boolean',
  const: true,
  description: 'There are more errors than are listed.',
};

function named(name: string, always: JsonSchema, sometimes: JsonSchema): JsonSchema {
  const definition = new Definition(name, 'Response');
  definition.schema = {
    type: 'object',
    properties: { ...always, ...sometimes },
    required: Object.keys(always),
  };
  return { $ref: definition };
}

function problemSchema(): JsonSchema {
  const error = named(
    'ProblemError',
    {
      code: text('The rule that failed, such as NotNull or typeMismatch.'),
      message: text('In the language of the request.'),
    },
    {
      in: { type: 'string', enum: ['params', 'query', 'headers', 'cookies', 'body'] },
      field: text('The path of the field, such as items[0].quantity.'),
      pointer: text('The same path as a JSON Pointer, such as #/items/0/quantity.'),
      params: {
        type: 'object',
        additionalProperties: true,
        description: 'The attributes of the rule.',
      },
      rejectedValue: REJECTED_VALUE,
    },
  );
  return named(
    'Problem',
    {
      type: text(),
      title: text(),
      status: { type: 'integer' },
      instance: text('The path of the request.'),
      detail: text(),
      errors: listOf(error),
    },
    { truncated: TRUNCATED },
  );
}

function springSchema(): JsonSchema {
  const error = named(
    'SpringError',
    {
      objectName: text(),
      code: text(),
      codes: listOf(text()),
      arguments: { type: ['array', 'null'] },
      defaultMessage: text('In the language of the request.'),
    },
    { field: text(), bindingFailure: { type: 'boolean' }, rejectedValue: REJECTED_VALUE },
  );
  return named(
    'SpringErrorBody',
    {
      timestamp: { type: 'string', format: 'date-time' },
      status: { type: 'integer' },
      error: text(),
      path: text(),
      message: text(),
      errors: listOf(error),
    },
    { truncated: TRUNCATED },
  );
}

/** The `content` of the error responses of an advice with these options. */
export function errorContent(
  { format = 'problem', errorType }: AdviceOptions,
  settings: ResponseSettings,
): Content {
  if (format === 'problem') return { 'application/problem+json': { schema: problemSchema() } };
  if (format === 'spring') return { 'application/json': { schema: springSchema() } };
  if (errorType === undefined) {
    warn(
      "toOpenApi cannot tell what the advice's format function returns, so errors may be any JSON. " +
        'Give its type, as in controllerAdvice({ format, errorType: ApiError }).',
    );
  }
  const schema = responseSchemaOf(resolveType(errorType ?? Json), settings);
  return { 'application/json': { schema } };
}
