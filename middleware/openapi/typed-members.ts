import type { JsonSchema } from '../../src/model/constraint';
import { isPlainObject } from '../../src/reflection/properties';

// What a generator makes a type from. The keywords of one row change each other's meaning.
const TYPE_KEYWORDS = [
  ['type'],
  ['format'],
  ['enum', 'const'],
  ['prefixItems', 'items'],
  ['properties', 'patternProperties', 'additionalProperties'],
];

const schemasIn = (...values: unknown[]): JsonSchema[] => values.flat().filter(isPlainObject);

/**
 * Repeats a schema's type in the members of its `allOf`, `anyOf` and `oneOf`, at any depth. That
 * accepts the same values. But generators type each member on its own, so they would make `unknown`
 * of `{ type: 'string', allOf: [{ pattern: 'a' }] }`.
 */
export function typeMembers(schema: JsonSchema): void {
  const members = schemasIn(schema.allOf, schema.anyOf, schema.oneOf);
  // The members of a class's schema are rules about its fields, and generators keep those fields.
  for (const member of 'properties' in schema ? [] : members) {
    if ('$ref' in member) continue;
    const lacking = TYPE_KEYWORDS.filter((row) => !row.some((keyword) => keyword in member));
    for (const keyword of lacking.flat()) {
      if (keyword in schema) member[keyword] = structuredClone(schema[keyword]);
    }
  }
  const properties = Object.values(schema.properties ?? {});
  schemasIn(members, properties, schema.items, schema.additionalProperties).forEach(typeMembers);
}

/** The schemas of a parameter, a request body or a response. */
export function schemasOf({
  schema,
  content = {},
}: {
  schema?: unknown;
  content?: unknown;
}): JsonSchema[] {
  const mediaTypes = Object.values(content as Record<string, { schema: unknown }>);
  return schemasIn(
    schema,
    mediaTypes.map((one) => one.schema),
  );
}
