import { assertKnownKeys } from '../diagnostics/declaration-errors';
import type { Documentation } from '../model/declarations';
import { isPlainObject } from '../reflection/properties';
import { assertCalled, createDecorator } from './decorator';
import type { ConstraintDecorator } from './decorator-types';

interface SchemaOptions extends Documentation {
  /** For a class: the name of its component in OpenAPI, in place of its own. */
  readonly name?: string;
}

/**
 * Documents a field or a class in JSON Schema and OpenAPI. It changes nothing about what is
 * accepted. Write each example as a client would send it.
 * @example
 * class Product {
 *   @Schema({ description: 'In euros.', examples: [19.9] }) @Field(Number) unitPrice?: number;
 * }
 */
export function Schema(documentation: SchemaOptions): ConstraintDecorator;
export function Schema(...args: unknown[]): unknown {
  assertCalled('Schema', args);
  const [given] = args;
  if (!isPlainObject(given)) throw new TypeError("@Schema needs options: { description: '…' }.");
  assertKnownKeys('@Schema', given, ['name', 'description', 'examples', 'deprecated']);
  const { name, ...stated } = given;
  const { description = '', examples = [], deprecated = false } = stated;
  if (name !== undefined && (typeof name !== 'string' || !/^[\w.-]+$/.test(name))) {
    throw new TypeError(
      '@Schema: OpenAPI allows only a name of ASCII letters, digits, ".", "-" and "_".',
    );
  }
  if (typeof description !== 'string' || typeof deprecated !== 'boolean') {
    throw new TypeError('@Schema: description must be a string, and deprecated a boolean.');
  }
  if (!Array.isArray(examples)) throw new TypeError('@Schema: examples must be a list.');
  // A schema is plain data, so a Date or a bigint in an example becomes the string that is sent.
  const json = JSON.stringify(stated, (_, value: unknown) =>
    typeof value === 'bigint' ? `${value}` : value,
  );
  const documentation = JSON.parse(json) as Documentation;
  return name === undefined
    ? createDecorator({ decorator: 'Schema', documentation }, ['class', 'field'])
    : createDecorator({ decorator: 'Schema({ name })', documentation, schemaName: name }, [
        'class',
      ]);
}
