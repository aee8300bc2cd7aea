import type { JsonSchema } from '../../src/model/constraint';
import { isPlainObject } from '../../src/reflection/properties';

/**
 * Moves the `default` of each property under `allOf`, where it means the same. openapi-typescript
 * makes a component's property required if it sees a `default` on the property itself.
 */
export function nestDefaults({ properties = {} }: JsonSchema): void {
  for (const property of Object.values(properties as object).filter(isPlainObject)) {
    if (!('default' in property)) continue;
    // It also joins an `allOf` and an `anyOf` beside it as a union, and ignores one beside a `$ref`.
    const nested: JsonSchema = {};
    for (const keyword of ['$ref', 'anyOf', 'oneOf', 'default']) {
      if (keyword in property) nested[keyword] = property[keyword];
      delete property[keyword];
    }
    property.allOf = [...((property.allOf ?? []) as unknown[]), nested];
  }
}
