import { type GroupSet, keyOf, orderOf } from '../check/group-order';
import { modelOf } from '../declare/class-model';
import type { JsonSchema } from '../declare/constraint';
import { type FieldModel, isDecorated } from '../declare/field-model';
import type { Group } from '../declare/groups';
import { MAP_KEY, objectType, type TypeOfKind, type ValueType } from '../declare/value-type';
import { explainAt } from '../diagnostics/declaration-errors';
import { bindableFields } from '../read/bindable';
import { converterFor, type TypeConverters } from '../read/converters';
import { FieldFilter, type FieldLists } from '../read/field-filter';
import type { Class } from '../reflection/classes';
import { definitionFor, type Tag } from './class-names';
import { defaultsOf, hasChangingDefault, hasSetter } from './defaults';
import type { Definition } from './definitions';
import { isOnlyNull, merge } from './keywords';
import { asProperty, type SchemaPosition, withNull } from './presence';
import { enumSchema, scalarSchema, tagSchema, type View } from './scalar-schemas';
import {
  allGroupsOf,
  groupsBeneath,
  keywordsOf,
  needsValue,
  rulesWithin,
  statedRules,
  UNCHECKED,
} from './stated-rules';

/** All of a binder's configuration that a schema can reflect. */
export interface SchemaSettings {
  readonly view: View;
  /** The groups that are sure to be checked. */
  readonly groups: readonly Group[];
  readonly lists: FieldLists;
  readonly typeConverters: TypeConverters;
  readonly rejectsUnknown: boolean;
  readonly requiredByDefault: boolean;
  /** Whether unions get OpenAPI's `discriminator`, which JSON Schema does not know. */
  readonly discriminators?: boolean;
}

/** The schema of a type, with a {@link Definition} in place of the address of each class. */
export function writeSchema(type: ValueType, settings: SchemaSettings): JsonSchema {
  const groups = allGroupsOf(orderOf(settings.groups));
  const filter = FieldFilter.of(settings.lists);
  return new SchemaWriter(settings).element({ type, filter, groups, rules: [] });
}

/** Walks a type as the binding planner does. */
class SchemaWriter {
  readonly #settings: SchemaSettings;
  readonly #classes = new Map<Class, Map<string, Definition>>();

  constructor(settings: SchemaSettings) {
    this.#settings = settings;
  }

  /** The schema of the root, of a list's elements or of a map's values. */
  element(position: SchemaPosition): JsonSchema {
    const { type, rules } = position;
    return withNull(
      this.#present(position),
      type.nullable && !needsValue(rules, type),
      this.#settings.view,
    );
  }

  #isConverted({ type, filter }: SchemaPosition): boolean {
    return (filter.converter ?? converterFor(type, this.#settings.typeConverters)) !== undefined;
  }

  /** The schema of a value that is not `null`. */
  #present(position: SchemaPosition): JsonSchema {
    const { type, rules } = position;
    const isOpaque = type.kind === 'object' && !isDecorated(type.class);
    // Only the converter knows what it reads, and the rules are about what it gives.
    if (this.#isConverted(position) && (this.#settings.view !== 'output' || isOpaque)) return {};
    const keywords = this.#dropsKeys(position) ? [] : keywordsOf(rules, type);
    const schema = keywords.reduce(merge, this.#ofType(position));
    const { uniqueItems, ...withRepeats } = schema;
    return uniqueItems && hasChangingDefault(type) ? withRepeats : schema;
  }

  #ofType(position: SchemaPosition): JsonSchema {
    const { type, rules } = position;
    switch (type.kind) {
      case 'object':
        return { $ref: this.#ofClass(type.class, position) };
      case 'oneOf':
        return this.#ofUnion(type, position);
      case 'list':
        return { type: 'array', items: this.element(this.#within(position, type.element)) };
      case 'map':
        return { type: 'object', ...this.#entries(position, type.element) };
      case 'enum':
        return enumSchema(type.values);
      case 'json':
      case 'unknown': {
        if (rules.every(({ scope }) => scope.length === 0)) return {};
        const items = this.element(this.#within(position, type));
        return { type: ['array', 'object'], items, ...this.#entries(position, type) };
      }
      default:
        if (type.format && this.#settings.view !== 'output') return type.format.schema;
        return scalarSchema(type.kind, this.#settings.view);
    }
  }

  #within(
    { type, filter, groups, rules }: SchemaPosition,
    element: ValueType,
    name?: string,
  ): SchemaPosition {
    const step =
      type.kind === 'map' ? ({ kind: 'entry', name } as const) : ({ kind: 'element' } as const);
    return {
      type: element,
      filter: filter.into(step, element),
      groups,
      rules: rulesWithin(rules, 'each'),
    };
  }

  /** Whether a map may lose blocked keys, so that its rules see less than was sent. */
  #dropsKeys(position: SchemaPosition): boolean {
    const { type, filter } = position;
    if (type.kind !== 'map' || this.#settings.rejectsUnknown) return false;
    const names = [...filter.namedKeys, undefined];
    return names.some((name) =>
      this.#within(position, type.element, name).filter.blocks(type.element),
    );
  }

  #entries(position: SchemaPosition, element: ValueType): JsonSchema {
    const valueAt = (name?: string): JsonSchema | boolean => {
      const inner = this.#within(position, element, name);
      return inner.filter.blocks(element) ? !this.#settings.rejectsUnknown : this.element(inner);
    };
    const named = position.filter.namedKeys.map((name) => [name, valueAt(name)]);
    const required = [...new Set(position.filter.requiredKeys)].filter((name) => {
      const { filter } = this.#within(position, element, name);
      return filter.requires(element) && !filter.blocks(element);
    });
    const keyRules = this.#dropsKeys(position) ? [] : rulesWithin(position.rules, 'keys');
    const keys = keywordsOf(keyRules, MAP_KEY).reduce(merge, {});
    return {
      ...(named.length > 0 && { properties: Object.fromEntries(named) }),
      ...(required.length > 0 && { required }),
      additionalProperties: valueAt(),
      ...(Object.keys(keys).length > 0 && { propertyNames: keys }),
    };
  }

  #ofUnion({ tag, members }: TypeOfKind<'oneOf'>, position: SchemaPosition): JsonSchema {
    const mapping = [...members].map(
      ([value, type]) => [value, this.#ofClass(type, position, [tag, value])] as const,
    );
    const discriminator = { propertyName: tag, mapping: Object.fromEntries(mapping) };
    return {
      oneOf: mapping.map(([, $ref]) => ({ $ref })),
      ...(this.#settings.discriminators && { discriminator }),
    };
  }

  #ofClass(type: Class, { filter, groups }: SchemaPosition, tag?: Tag): Definition {
    const known = this.#classes.get(type) ?? new Map<string, Definition>();
    this.#classes.set(type, known);
    const key = JSON.stringify([filter.key, keyOf(groups), tag]);
    let definition = known.get(key);
    if (!definition) {
      // A recursive class meets itself before its schema exists.
      known.set(key, (definition = definitionFor(type, groups, this.#settings.view, tag)));
      definition.schema = this.#classSchema(type, filter, groups, tag);
    }
    return definition;
  }

  #classSchema(owner: Class, filter: FieldFilter, groups: GroupSet, tag?: Tag): JsonSchema {
    const { view, rejectsUnknown } = this.#settings;
    const properties = new Map<string, JsonSchema>();
    const required = new Set<string>();
    const defaultOf = defaultsOf(owner);
    const fields = bindableFields(owner);
    const nameOf = (field: FieldModel): string =>
      view === 'output' ? field.property : field.wireName;
    if (tag) {
      const field = fields.find(({ wireName }) => wireName === tag[0]);
      const name = field ? nameOf(field) : tag[0];
      const isConverted =
        view === 'output' && field && !['string', 'enum'].includes(field.type.kind);
      properties.set(name, isConverted ? {} : tagSchema(tag[1], view));
      required.add(name);
    }
    for (const field of fields) {
      const { type, property } = field;
      const inner = filter.into({ kind: 'field', name: property }, type);
      const ofTag = properties.get(nameOf(field));
      if (inner.blocks(type) && !ofTag) continue;
      const own = hasSetter(owner, field) ? UNCHECKED : groups;
      const rules = statedRules(owner, field.constraints, own);
      const position = { type, filter: inner, groups: groupsBeneath(field, own), rules };
      const value = explainAt(`${owner.name}.${property}`, () => this.#present(position));
      const preset = {
        ...defaultOf(field),
        ...(this.#isConverted(position) && { json: undefined }),
      };
      const { schema, isRequired } = asProperty(field, position, value, preset, this.#settings);
      if (view === 'text' && isOnlyNull(value) && !isRequired) continue;
      properties.set(nameOf(field), ofTag ? merge(value, ofTag) : schema);
      if (isRequired) required.add(nameOf(field));
    }
    // A rule of the source class may be about fields that a derived class does not have.
    const classRules = modelOf(owner).constraints.filter(({ fromSource }) => !fromSource);
    return keywordsOf(statedRules(owner, classRules, groups), objectType(owner)).reduce(merge, {
      type: 'object',
      properties: Object.fromEntries(properties),
      ...(required.size > 0 && { required: [...required] }),
      ...(rejectsUnknown && view !== 'output' && { additionalProperties: false }),
    });
  }
}
