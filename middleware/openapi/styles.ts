import { splitsAtCommas } from '../../src/forms/text-lists';
import type { JsonSchema } from '../../src/model/constraint';
import type { FieldModel } from '../../src/model/field-model';
import { Definition, inlineDefinedTypes } from '../../src/schema/definitions';
import { innermostType, innermostTypes, sentTypeOf } from '../../src/types/queries';
import type { Source } from '../sources/source';

/**
 * How a client writes a field into a source that holds only strings:
 * - `single`: one string, or one file.
 * - `repeated`: the key once for each element, as in `tag=a&tag=b`.
 * - `joined`: the elements in one string, with commas or the field's `separator` between them.
 * - `brackets`: a key for each property, as in `address[city]=Oslo`.
 * - `json`: JSON in one string.
 */
export type Style = 'single' | 'repeated' | 'joined' | 'brackets' | 'json';

/** The names that OpenAPI has for a list that is joined with a separator in a query. */
export const JOINING_STYLES: ReadonlyMap<string | undefined, string> = new Map([
  [',', 'form'],
  [' ', 'spaceDelimited'],
  ['|', 'pipeDelimited'],
]);

/** The schemas that a value may match: the members of a union, or else the schema itself. */
export function alternativesOf(schema: JsonSchema): JsonSchema[] {
  const members = (schema.oneOf ?? schema.anyOf) as JsonSchema[] | undefined;
  if (members && !('type' in schema)) return members.flatMap(alternativesOf);
  return [schema.$ref instanceof Definition ? schema.$ref.schema : schema];
}

/** Whether a value goes to a converter, for which the schema of a text source states nothing. */
export function isConverted(schema: JsonSchema): boolean {
  return Object.keys(schema).length === 0;
}

function isSingle(schema: JsonSchema | boolean): boolean {
  if (typeof schema === 'boolean') return true;
  if ('$ref' in schema || [schema.type].flat().some((one) => one === 'object' || one === 'array'))
    return false;
  return ((schema.oneOf ?? schema.anyOf ?? []) as JsonSchema[]).every(isSingle);
}

/** OpenAPI's `deepObject` is defined for one level only, and clients differ on deeper ones. */
function isFlatObject({ type, properties = {}, additionalProperties = true }: JsonSchema): boolean {
  const values = [
    ...Object.values(inlineDefinedTypes(properties as JsonSchema)),
    additionalProperties,
  ] as JsonSchema[];
  return type === 'object' && values.every(isSingle);
}

function listStyle(
  { type, separator }: FieldModel,
  source: Source['name'],
  items: JsonSchema,
): Style {
  if (source === 'headers') return 'joined';
  if (source === 'form') return 'repeated';
  if (source === 'query') return JOINING_STYLES.has(separator) ? 'joined' : 'repeated';
  // A path parameter or a cookie has one value, and OpenAPI can join its elements with commas only.
  // JSON keeps them apart where commas cannot, but a converter gets the string as it was sent.
  const splits = separator === undefined ? splitsAtCommas(innermostType(type)) : separator === ',';
  return splits || isConverted(items) ? 'joined' : 'json';
}

/** The style in which the source reads a field without loss. `schema` describes it as text. */
export function styleOf(declared: FieldModel, given: JsonSchema, source: Source['name']): Style {
  const field = { ...declared, type: sentTypeOf(declared.type) };
  const schema = inlineDefinedTypes(given);
  if (isSingle(schema)) return 'single';
  const items = schema.items as JsonSchema | undefined;
  if (schema.type === 'array' && items && isSingle(items)) return listStyle(field, source, items);
  // Files have no JSON form, and several of them are parts of one name.
  if (field.type.kind === 'anyOf' && innermostTypes(field.type).some(({ kind }) => kind === 'file'))
    return 'repeated';
  const hasKeys = source === 'query' || source === 'form';
  // JSON text for a Json field would be bound as a string.
  if (field.type.kind === 'json') return hasKeys ? 'brackets' : 'single';
  // Under `brackets`, a single value of an `anyOf` is sent as it is, without JSON's quotes.
  const isFlat = alternativesOf(schema).every((one) => isSingle(one) || isFlatObject(one));
  return hasKeys && isFlat ? 'brackets' : 'json';
}
