import { adaptedFieldsOf } from '../declare/adapted-fields';
import type { JsonSchema } from '../declare/constraint';
import type { Class } from '../reflection/classes';
import type { SchemaPosition } from './position';
import type { SchemaSettings } from './settings';

/** The properties of a class's schema that the adapter describes. */
export function adaptedProperties(
  owner: Class,
  { filter, groups, isPatch }: SchemaPosition,
  { adapter, view }: SchemaSettings,
  schemaAt: (position: SchemaPosition) => JsonSchema,
): { name: string; schema: JsonSchema; isRequired: boolean }[] {
  // In a response, the adapter's fields are among those that `writtenFields` gives.
  if (!adapter || view === 'response') return [];
  return adaptedFieldsOf(owner).flatMap((field) => {
    const { type, property, wireName } = field;
    const inner = filter.into({ kind: 'field', name: property }, type);
    if (inner.blocks(type)) return [];
    const isOutput = view === 'output';
    const described = adapter.describe({
      owner,
      field,
      groups,
      typeSchema: () => schemaAt({ type, filter: inner, groups, rules: [], isPatch }),
      hasNull: view !== 'text' && !inner.requires(type),
      isOutput,
    });
    if (!described) return [];
    const isRequired = !isPatch && (described.isRequired || inner.requires(type));
    return [{ name: isOutput ? property : wireName, schema: described.schema, isRequired }];
  });
}
