import { externalFieldsOf } from '../declare/external-fields';
import type { JsonSchema } from '../declare/constraint';
import type { Class } from '../reflection/classes';
import type { SchemaPosition } from './position';
import type { SchemaSettings } from './settings';

/** The properties of a class's schema that the extension describes. */
export function externalProperties(
  owner: Class,
  { filter, groups, isPatch }: SchemaPosition,
  { extension, view }: SchemaSettings,
  schemaAt: (position: SchemaPosition) => JsonSchema,
): { name: string; schema: JsonSchema; isRequired: boolean }[] {
  // In a response, the extension's fields are among those that `writtenFields` gives.
  if (!extension || view === 'response') return [];
  return externalFieldsOf(owner).flatMap((field) => {
    const { type, property, wireName } = field;
    const inner = filter.into({ kind: 'field', name: property }, type);
    if (inner.blocks(type)) return [];
    const isOutput = view === 'output';
    const described = extension.describe({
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
