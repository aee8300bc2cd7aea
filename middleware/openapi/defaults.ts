import type { JsonSchema } from '../../src/declare/constraint';
import { isPlainObject } from '../../src/reflection/properties';

/**
 * Moves the `default` of each property under `allOf`, where it means the same. openapi-typescript
 * makes a component's property required if it sees a `default` on the property itself.
 */
export function nestDefaults({ properties = {} }: JsonSchema): void {
  for (const property of Object.values(properties as object).filter(isPlainObject)) {
    if (!('default' in property)) continue;
    // It also joins an `allOf` and an `anyOf` beside it as a union, which would be `unknown`.
    const { anyOf, allOf = [] } = property;
    const nested = { ...(anyOf !== undefined && { anyOf }), default: property.default };
    property.allOf = [...(allOf as unknown[]), nested];
    delete property.default;
    delete property.anyOf;
  }
}
