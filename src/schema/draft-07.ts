import type { JsonSchema } from '../model/constraint';
import { isPlainObject } from '../reflection/properties';
import { merge } from './keywords';

const HOLDS_SCHEMAS =
  /^(?:(?:all|any|one)Of|not|if|then|else|items|prefixItems|contains|additionalProperties|propertyNames)$/;
const HOLDS_NAMED_SCHEMAS = /^(?:definitions|properties|patternProperties|dependentSchemas)$/;

function converted(keyword: string, value: unknown): unknown {
  const one = (inner: unknown): unknown => (isPlainObject(inner) ? toDraft07(inner) : inner);
  if (HOLDS_SCHEMAS.test(keyword)) return Array.isArray(value) ? value.map(one) : one(value);
  if (!HOLDS_NAMED_SCHEMAS.test(keyword)) return value;
  return Object.fromEntries(
    Object.entries(value as object).map(([name, inner]) => [name, one(inner)]),
  );
}

/** Rewrites a schema of draft 2020-12 for draft 7. Keywords that draft 7 lacks are left out. */
export function toDraft07(schema: JsonSchema): JsonSchema {
  const {
    $ref,
    prefixItems,
    dependentRequired,
    dependentSchemas,
    minContains,
    maxContains: _max,
    unevaluatedItems: _items,
    unevaluatedProperties: _properties,
    ...kept
  } = Object.fromEntries(
    Object.entries(schema).map(([key, value]) => [key, converted(key, value)]),
  );
  if (minContains === 0) delete kept.contains;
  if (prefixItems) {
    if ('items' in kept) kept.additionalItems = kept.items;
    kept.items = prefixItems;
  }
  const result = [dependentRequired, dependentSchemas].reduce(
    (all: JsonSchema, dependencies) => merge(all, { dependencies }),
    kept,
  );
  if ($ref === undefined) return result;
  // Draft 7 ignores the keywords next to a $ref.
  return Object.keys(result).length === 0 ? { $ref } : merge({ allOf: [{ $ref }] }, result);
}
