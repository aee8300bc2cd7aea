import type { JsonSchema } from '../model/constraint';
import { STRING } from '../types/single/string';
import { merge } from './keywords';
import { keywordsOf, rulesWithin } from './stated-rules';
import { elementOf, type Subject } from './subject';

/** Whether binding may drop blocked keys from a map, so that its rules see less than was sent. */
export function dropsKeys({ at }: Subject, rejectsUnknown: boolean): boolean {
  if (at.type.kind !== 'map' || rejectsUnknown) return false;
  return [...at.namedKeys, undefined].some((key) => at.element(key).isBlocked);
}

/** The keywords for the keys and values of a map. `valueSchema` describes one value. */
export function entryKeywords(
  subject: Subject,
  rejectsUnknown: boolean,
  valueSchema: (entry: Subject) => JsonSchema,
): JsonSchema {
  const { at, rules, isPatch } = subject;
  const valueAt = (key?: string): JsonSchema | boolean => {
    const entry = elementOf(subject, key);
    return entry.at.isBlocked ? !rejectsUnknown : valueSchema(entry);
  };
  const named = at.namedKeys.map((key) => [key, valueAt(key)]);
  const required = isPatch ? [] : at.requiredKeys;
  const keyRules = dropsKeys(subject, rejectsUnknown) ? [] : rulesWithin(rules, 'keys');
  const keys = keywordsOf(keyRules, STRING).reduce(merge, {});
  return {
    ...(named.length > 0 && { properties: Object.fromEntries(named) }),
    ...(required.length > 0 && { required }),
    additionalProperties: valueAt(),
    ...(Object.keys(keys).length > 0 && { propertyNames: keys }),
  };
}
