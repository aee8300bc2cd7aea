import type { JsonSchema } from '../declare/constraint';
import { MAP_KEY, type ValueType } from '../declare/value-type';
import { merge } from './keywords';
import { positionWithin, type SchemaPosition } from './position';
import { keywordsOf, rulesWithin } from './stated-rules';

/** Whether binding may drop blocked keys from a map, so that its rules see less than was sent. */
export function dropsKeys(position: SchemaPosition, rejectsUnknown: boolean): boolean {
  const { type, filter } = position;
  if (type.kind !== 'map' || rejectsUnknown) return false;
  const names = [...filter.namedKeys, undefined];
  return names.some((name) =>
    positionWithin(position, type.element, name).filter.blocks(type.element),
  );
}

/** The keywords for the keys and values of a map. `valueSchema` describes one value. */
export function entryKeywords(
  position: SchemaPosition,
  element: ValueType,
  rejectsUnknown: boolean,
  valueSchema: (position: SchemaPosition) => JsonSchema,
): JsonSchema {
  const { filter, rules, isPatch } = position;
  const valueAt = (name?: string): JsonSchema | boolean => {
    const inner = positionWithin(position, element, name);
    return inner.filter.blocks(element) ? !rejectsUnknown : valueSchema(inner);
  };
  const named = filter.namedKeys.map((name) => [name, valueAt(name)]);
  const required = [...new Set(isPatch ? [] : filter.requiredKeys)].filter((name) => {
    const inner = positionWithin(position, element, name).filter;
    return inner.requires(element) && !inner.blocks(element);
  });
  const keyRules = dropsKeys(position, rejectsUnknown) ? [] : rulesWithin(rules, 'keys');
  const keys = keywordsOf(keyRules, MAP_KEY).reduce(merge, {});
  return {
    ...(named.length > 0 && { properties: Object.fromEntries(named) }),
    ...(required.length > 0 && { required }),
    additionalProperties: valueAt(),
    ...(Object.keys(keys).length > 0 && { propertyNames: keys }),
  };
}
