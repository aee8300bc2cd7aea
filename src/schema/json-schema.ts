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
 *
 * Each declaration has this schema:
 *
 * - an optional field: Allows `null`, which the binder reads as "not sent". In a `partialOf` class,
 *   only `nullable(T)` does, or any with `nulls: 'ignore'`.
 * - a default: `default`, and not required, even under `@NotNull`. A default that breaks a built-in
 *   rule, as `''` does under `@NotBlank`, makes the field required. Dates, DTOs and values that
 *   differ between two new instances are not shown.
 * - `BigDecimal`, `BigInt`: A string or a number. Bounds are stated for the number.
 * - `oneOf`: `oneOf`, with the tag as a `const`. OpenAPI also gets a `discriminator`.
 * - `anyOf`: `anyOf`, with each constraint's keywords on the members that it checks.
 * - `cascade: false`: The nested class's types, without its constraints.
 *
 * The schema of a route or a compiled binder follows its configuration:
 *
 * - `groups`: The constraints of those groups, with sequences and conversions.
 * - `groups` as a function, or the bean validator switched off: No constraints, since none is sure
 *   to run.
 * - allowed, disallowed and required fields: Blocked fields are left out, and required ones are
 *   `required`.
 * - `unknownFields: 'reject'`: `additionalProperties: false`.
 * - a converter: Any value, since only the converter knows what it reads.
 *
 * The schema describes the binder with `strict: true` and without `trimStrings`, so it does not
 * offer `"42"` for a number. It is never stricter than that binder, with two exceptions:
 *
 * - `@Size` and `@Length` count UTF-16 units, and `minLength` counts code points. `'😀'` passes
 *   `@Size({ min: 2 })`, but not its schema. `@CodePointLength` counts as the schema does.
 * - `format` is an annotation. A validator that asserts it refuses some values that the binder
 *   takes, such as `''` for `@Email` or a day without a time for a `Date`.
 *
 * What JSON Schema cannot state is left out, so the binder may refuse what the schema allows:
 * validators, `when` rules, rules on getters and setters, `@Past` and `@Future`, check digits,
 * `@FieldsMatch`, patterns with flags other than `u`, misspelled keys and limits.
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
