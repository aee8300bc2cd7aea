import { keyOf, orderOf } from '../check/group-order';
import { modelOf } from '../declare/class-model';
import type { JsonSchema } from '../declare/constraint';
import { documentationOf } from '../declare/declarations';
import { type FieldModel, isDecorated } from '../declare/field-model';
import { innermostType, objectType, type TypeOfKind, type ValueType } from '../declare/value-type';
import { explainAt } from '../diagnostics/declaration-errors';
import { bindableFields } from '../read/bindable';
import { converterFor } from '../read/converters';
import { FieldFilter } from '../read/field-filter';
import type { Class } from '../reflection/classes';
import { isOpaque, writtenFields } from '../serialize/written-fields';
import { externalProperties } from './external-properties';
import { definitionFor, type Tag } from './class-names';
import { defaultsOf, hasChangingDefault, hasSetter, writtenDefaultsOf } from './defaults';
import type { Definition } from './definitions';
import { isOnlyNull, merge } from './keywords';
import { dropsKeys, entryKeywords } from './map-schema';
import {
  isMerged,
  memberPositions,
  membersInText,
  positionWithin,
  type SchemaPosition,
} from './position';
import { asProperty, withNull } from './presence';
import {
  enumSchema,
  opaqueResponseSchema,
  scalarSchema,
  tagSchema,
  withoutNumericKeywords,
} from './scalar-schemas';
import type { SchemaSettings } from './settings';
import {
  allGroupsOf,
  groupsBeneath,
  keywordsOf,
  needsValue,
  statedRules,
  UNCHECKED,
} from './stated-rules';

/** The schema of a type. Each `$ref` in it holds a {@link Definition}, until `link` names them. */
export function writeSchema(type: ValueType, settings: SchemaSettings): JsonSchema {
  const groups = allGroupsOf(orderOf(settings.groups));
  const filter = FieldFilter.of(settings.lists);
  const { isPatch = false } = settings;
  return new SchemaWriter(settings).element({ type, filter, groups, rules: [], isPatch });
}

/** Walks a type in the same way as the read planner, so that both see the same fields. */
class SchemaWriter {
  readonly #settings: SchemaSettings;
  readonly #classes = new Map<Class, Map<string, Definition>>();
  /** Describes the fields of a form or a URL that are sent as JSON. */
  #jsonWriter: SchemaWriter | undefined;

  constructor(settings: SchemaSettings) {
    this.#settings = settings;
  }

  /** The schema of the root, of a list's elements or of a map's values. */
  element(position: SchemaPosition, canBeCleared = false): JsonSchema {
    const { type, rules } = position;
    const takesNull = canBeCleared || (type.nullable && !needsValue(rules, type));
    return withNull(this.#present(position), takesNull, position, this.#settings);
  }

  #isConverted({ type, filter }: SchemaPosition): boolean {
    return (filter.converter ?? converterFor(type, this.#settings.typeConverters)) !== undefined;
  }

  /** The schema of a value that is not `null`. */
  #present(position: SchemaPosition): JsonSchema {
    const { type, rules } = position;
    const { view, rejectsUnknown, extension } = this.#settings;
    const lacksFields = type.kind === 'object' && !isDecorated(type.class);
    // A converter may read any input, and the rules apply to its result, so nothing can be stated.
    if (this.#isConverted(position) && (view !== 'output' || lacksFields)) return {};
    if (lacksFields && view === 'response' && isOpaque(type.class, extension))
      return opaqueResponseSchema(type.class);
    // The keywords of an `anyOf` go on its members.
    const rulesSeeInput =
      type.kind !== 'anyOf' && !dropsKeys(position, rejectsUnknown) && !isMerged(position);
    const keywords = rulesSeeInput ? keywordsOf(rules, type) : [];
    const schema = keywords.reduce(merge, this.#ofType(position));
    if (view === 'response' && schema.type === 'string') return withoutNumericKeywords(schema);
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
      case 'anyOf': {
        const members = this.#settings.view === 'text' ? membersInText(type.members) : type.members;
        return { anyOf: memberPositions(position, members).map((one) => this.#present(one)) };
      }
      case 'list':
        return { type: 'array', items: this.element(positionWithin(position, type.element)) };
      case 'map':
        return { type: 'object', ...this.#entries(position, type.element) };
      case 'enum':
        return enumSchema(type.values);
      case 'json':
      case 'unknown': {
        if (rules.every(({ scope }) => scope.length === 0))
          return scalarSchema('json', this.#settings.view);
        const items = this.element(positionWithin(position, type));
        return { type: ['array', 'object'], items, ...this.#entries(position, type) };
      }
      default:
        if (type.format && this.#settings.view !== 'output') return type.format.schema;
        return scalarSchema(type.kind, this.#settings.view);
    }
  }

  #entries(position: SchemaPosition, element: ValueType): JsonSchema {
    return entryKeywords(position, element, this.#settings.rejectsUnknown, (inner) =>
      this.element(inner, position.isPatch),
    );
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

  #ofClass(type: Class, position: SchemaPosition, tag?: Tag): Definition {
    const known = this.#classes.get(type) ?? new Map<string, Definition>();
    this.#classes.set(type, known);
    const key = JSON.stringify([
      position.filter.key,
      keyOf(position.groups),
      position.isPatch,
      tag,
    ]);
    let definition = known.get(key);
    if (!definition) {
      // Stored before its schema is written, so that a recursive class finds it.
      known.set(key, (definition = definitionFor(type, position, this.#settings.view, tag)));
      definition.schema = this.#classSchema(type, position, tag);
    }
    return definition;
  }

  #ofField(field: FieldModel, position: SchemaPosition): JsonSchema {
    const { isSentAsJson, ...settings } = this.#settings;
    const schema = this.#present(position);
    if (!isSentAsJson?.(field, schema)) return schema;
    this.#jsonWriter ??= new SchemaWriter({ ...settings, view: 'json' });
    return this.#jsonWriter.#present(position);
  }

  #classSchema(owner: Class, outer: SchemaPosition, tag?: Tag): JsonSchema {
    const { filter, groups, isPatch } = outer;
    const { view, rejectsUnknown, extension } = this.#settings;
    const properties = new Map<string, JsonSchema>();
    const required = new Set<string>();
    const defaultOf = view === 'response' ? writtenDefaultsOf(owner) : defaultsOf(owner);
    const fields =
      view === 'response'
        ? writtenFields(owner, modelOf(owner), extension).filter(
            ({ type }) => innermostType(type).kind !== 'file',
          )
        : bindableFields(owner);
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
      // A setter may change the value before the rules see it. A response holds the changed value.
      const own = view !== 'response' && hasSetter(owner, field) ? UNCHECKED : groups;
      const rules = statedRules(owner, field.constraints, own);
      const position = { type, filter: inner, groups: groupsBeneath(field, own), rules, isPatch };
      const value = explainAt(`${owner.name}.${property}`, () => this.#ofField(field, position));
      const preset = {
        ...defaultOf(field),
        ...(this.#isConverted(position) && { json: undefined }),
      };
      const { schema, isRequired } = asProperty(field, position, value, preset, this.#settings);
      if (view === 'text' && isOnlyNull(value) && !isRequired) continue;
      const notes = { ...field.documentation, ...(field.computed && { readOnly: true }) };
      properties.set(nameOf(field), merge(notes, ofTag ? merge(value, ofTag) : schema));
      if (isRequired) required.add(nameOf(field));
    }
    const external = externalProperties(owner, outer, this.#settings, (at) => this.#present(at));
    for (const { name, schema, isRequired } of external) {
      properties.set(name, merge(schema, properties.get(name) ?? {}));
      if (isRequired) required.add(name);
    }
    // A rule of the source class may be about fields that a derived class does not have, and under
    // a merge patch about fields that were not sent.
    const classRules = modelOf(owner).constraints.filter(
      ({ fromSource }) => !fromSource && !isPatch,
    );
    return keywordsOf(statedRules(owner, classRules, groups), objectType(owner)).reduce(merge, {
      type: 'object',
      ...documentationOf(owner),
      properties: Object.fromEntries(properties),
      ...(required.size > 0 && { required: [...required] }),
      ...(rejectsUnknown && view !== 'output' && { additionalProperties: false }),
    });
  }
}
