import { accessOf } from '../access/access-view';
import type { Naming } from '../access/naming';
import { explainAt } from '../diagnostics/declaration-errors';
import type { JsonSchema } from '../model/constraint';
import { checkedGroups, Default, type Group } from '../model/groups';
import { resolveType } from '../model/resolve-type';
import { type Adapter, adapterFor } from '../plan/adapter';
import { assertOptions, DEFAULT_SETTINGS } from '../plan/options';
import { Plan } from '../plan/plan';
import { plainConfig } from '../plan/plan-config';
import type { Scope } from '../positions/position';
import type { FieldType } from '../types/token';
import { Definition, link } from './definitions';
import { toDraft07 } from './draft-07';
import { writeSchema } from './schema-writer';
import { plainSettings, type SchemaSettings } from './settings';

/** A complete schema with its definitions. `target` names the draft, as in Standard JSON Schema. */
export function schemaDocument(scope: Scope, settings: SchemaSettings, target: string): JsonSchema {
  const isDraft07 = target === 'draft-07';
  if (!isDraft07 && target !== 'draft-2020-12') {
    throw new TypeError(`The target "${target}" is not supported. Use draft-2020-12 or draft-07.`);
  }
  const written = writeSchema(scope, settings);
  const root = written.$ref instanceof Definition ? written.$ref : undefined;
  const holder = isDraft07 ? 'definitions' : '$defs';
  const { value, definitions } = link(root?.schema ?? written, `#/${holder}/`, root);
  const schema = {
    ...value,
    ...(Object.keys(definitions).length > 0 && { [holder]: definitions }),
  };
  return isDraft07
    ? { $schema: 'http://json-schema.org/draft-07/schema#', ...toDraft07(schema) }
    : { $schema: 'https://json-schema.org/draft/2020-12/schema', ...schema };
}

/**
 * Describes the JSON that binds to a type, as a JSON Schema of draft 2020-12. A rule that JSON
 * Schema cannot state is left out.
 * @example
 * const schema = toJsonSchema(Order, { groups: [OnCreate] });
 */
export function toJsonSchema(
  type: FieldType,
  options: {
    groups?: readonly Group[];
    requiredByDefault?: boolean;
    naming?: Naming;
    adapter?: Adapter;
  } = {},
): JsonSchema {
  assertOptions('toJsonSchema', options, ['groups', 'requiredByDefault', 'naming', 'adapter']);
  const { requiredByDefault = false } = options;
  const given = checkedGroups('toJsonSchema: groups', options.groups ?? []);
  const resolved = explainAt('toJsonSchema', () => resolveType(type));
  const extension = adapterFor(resolved, options.adapter);
  const settings = { ...plainSettings('json'), requiredByDefault, extension };
  // Throws for a type that no input could be bound to.
  const config = {
    ...plainConfig(resolved, DEFAULT_SETTINGS),
    ...accessOf(resolved, 'readOnly', options.naming),
    extension,
    validators: [],
  };
  new Plan(config, { mode: 'bound' }).prepare();
  const groups = given.length > 0 ? given : [Default];
  return schemaDocument(config, { ...settings, groups }, 'draft-2020-12');
}
