import { getOrSet } from '../cache/get-or-set';
import type { Constraint, JsonSchema } from '../model/constraint';
import { type FieldModel, isDecorated } from '../model/field-model';
import { Default } from '../model/groups';
import { holdsType } from '../model/reachable';
import { type FieldTable, Position, type Scope } from '../positions/position';
import type { Class } from '../reflection/classes';
import { keyOf, orderOf } from '../rules/group-order';
import { isOpaque } from '../serialize/written-fields';
import { formatOf } from '../types/date-format';
import { hasFields, isCompound, withoutAlias } from '../types/queries';
import {
  byKind,
  type CompoundKind,
  type KindTable,
  type TypeAlias,
  type ValueType,
} from '../types/value-type';
import { definitionFor, qualifierOf, type Tag } from './class-names';
import { classSchema, type ValueSchemas } from './class-schema';
import { hasChangingDefault } from './defaults';
import { Definition } from './definitions';
import { merge } from './keywords';
import { dropsKeys, entryKeywords } from './map-schema';
import { withNull } from './presence';
import { plainSettings, type SchemaSettings } from './settings';
import { opaqueResponseSchema, singleSchema, withoutNumericKeywords } from './single-schemas';
import { allGroupsOf, keywordsOf, needsValue, unconditional } from './stated-rules';
import { elementOf, isMerged, membersFor, type Subject } from './subject';

/** The schema of a type. Each `$ref` in it holds a {@link Definition}, until `link` names them. */
export function writeSchema(scope: Scope, settings: SchemaSettings): JsonSchema {
  const groups = allGroupsOf(orderOf(settings.groups));
  const { isPatch = false } = settings;
  return new SchemaWriter(settings).element({
    at: Position.root(scope),
    groups,
    rules: [],
    isPatch,
  });
}

/** `@Each` and `@Keys` on a value of any shape say that it is a list or a map. */
function openSchema(_: ValueType, subject: Subject, writer: SchemaWriter): JsonSchema {
  // A form or a URL gives a Json field a string, even for a value that looks like JSON.
  if (subject.rules.every(({ scope }) => scope.length === 0))
    return writer.settings.side === 'text' ? { type: 'string' } : {};
  return {
    type: ['array', 'object'],
    items: writer.element(elementOf(subject)),
    ...writer.entries(subject),
  };
}

const COMPOUND_SCHEMAS: KindTable<[Subject, SchemaWriter], JsonSchema, CompoundKind> = {
  object: (type, subject, writer) => ({ $ref: writer.definitionOf(type.class, subject) }),
  oneOf({ tag, members }, subject, writer) {
    const mapping = [...members].map(
      ([value, owner]) => [value, writer.definitionOf(owner, subject, [tag, value])] as const,
    );
    const discriminator = { propertyName: tag, mapping: Object.fromEntries(mapping) };
    return {
      oneOf: mapping.map(([, $ref]) => ({ $ref })),
      ...(writer.settings.discriminators && { discriminator }),
    };
  },
  anyOf: (_, subject, writer) => ({
    anyOf: membersFor(subject, writer.settings.side).map((member) => writer.present(member)),
  }),
  list: (_, subject, writer) => ({ type: 'array', items: writer.element(elementOf(subject)) }),
  map: (_, subject, writer) => ({ type: 'object', ...writer.entries(subject) }),
  parsed: ({ from }, subject, writer) =>
    // What `parse` gives need have no JSON form, and the field's rules are about that value.
    writer.settings.side === 'output'
      ? {}
      : writer.present({
          at: subject.at.withType(from, undefined),
          groups: new Set([Default]),
          rules: [],
          isPatch: false,
        }),
  json: openSchema,
  unknown: openSchema,
};

/** Walks the same positions as the read planner, so that both see the same fields. */
export class SchemaWriter implements ValueSchemas {
  readonly settings: SchemaSettings;
  readonly #classes = new Map<FieldTable, Map<string, Definition>>();
  /** Describes the fields of a form or a URL that are sent as JSON. */
  #jsonWriter: SchemaWriter | undefined;

  constructor(settings: SchemaSettings) {
    this.settings = settings;
  }

  /** The schema of the root, of a list's elements or of a map's values. */
  element(subject: Subject, canBeCleared = false): JsonSchema {
    const {
      at: { type },
      rules,
    } = subject;
    const takesNull = canBeCleared || (type.nullable && !needsValue(rules, type));
    return withNull(this.present(subject), takesNull, subject, this.settings);
  }

  present(subject: Subject): JsonSchema {
    const {
      at: { type, converter },
      rules,
    } = subject;
    const { side, rejectsUnknown, extension } = this.settings;
    const lacksFields = type.kind === 'object' && !isDecorated(type.class);
    // A converter may read any input, and the rules apply to its result, so nothing can be stated.
    if (converter && (side !== 'output' || lacksFields)) return {};
    if (lacksFields && side === 'response' && isOpaque(type.class, extension))
      return opaqueResponseSchema(type.class);
    const alias = type.aliases?.at(-1);
    if (alias) return this.#ofAlias(alias, subject);
    // The keywords of an `anyOf` go on its members.
    const rulesSeeInput =
      type.kind !== 'anyOf' &&
      type.kind !== 'parsed' &&
      !dropsKeys(subject, rejectsUnknown) &&
      !isMerged(subject);
    const ofType = isCompound(type)
      ? byKind(COMPOUND_SCHEMAS, type, subject, this)
      : singleSchema(type, side);
    const schema = (rulesSeeInput ? keywordsOf(rules, type) : []).reduce(merge, ofType);
    if (side === 'response' && schema.type === 'string') return withoutNumericKeywords(schema);
    const { uniqueItems, ...withRepeats } = schema;
    return uniqueItems && hasChangingDefault(type) ? withRepeats : schema;
  }

  /** A defined type is one named schema, unless its field changes what that would have to say. */
  #ofAlias(alias: TypeAlias, subject: Subject): JsonSchema {
    const { at, rules } = subject;
    const { name, constraints, schema = {} } = alias;
    const own = constraints.flatMap(unconditional);
    const schemaBy = (writer: SchemaWriter, all: readonly Constraint[]): JsonSchema => {
      const inner = at.withType(withoutAlias(at.type), at.filter);
      return merge(writer.present({ ...subject, at: inner, rules: all }), schema);
    };
    const isAdjusted =
      at.filter?.leadsFurther ||
      formatOf(at.type) ||
      isMerged(subject) ||
      rules.some(({ scope }) => scope.length > 0 || at.type.kind === 'anyOf');
    if (name === undefined || isAdjusted) return schemaBy(this, [...own, ...rules]);
    // Whatever is written binds again, so the schema of JSON input serves responses and forms too.
    const { side } = this.settings;
    const isShared = side !== 'output' && !holdsType(at.type, hasFields);
    const definition = new Definition(name, qualifierOf(isShared ? 'json' : side), alias);
    definition.isAlias = true;
    definition.schema = schemaBy(isShared ? new SchemaWriter(plainSettings('json')) : this, own);
    return (at.type.kind === 'parsed' ? [] : keywordsOf(rules, at.type)).reduce(merge, {
      $ref: definition,
    });
  }

  field(field: FieldModel, subject: Subject): JsonSchema {
    const { isSentAsJson, ...settings } = this.settings;
    const schema = this.present(subject);
    if (!isSentAsJson?.(field, schema)) return schema;
    this.#jsonWriter ??= new SchemaWriter({ ...settings, side: 'json' });
    return this.#jsonWriter.present(subject);
  }

  /** The keywords for the keys and values of a map. */
  entries(subject: Subject): JsonSchema {
    return entryKeywords(subject, this.settings.rejectsUnknown, (entry) =>
      this.element(entry, subject.isPatch),
    );
  }

  /** The named schema of a class. */
  definitionOf(owner: Class, subject: Subject, tag?: Tag): Definition {
    const table = subject.at.fieldsOf(owner);
    const known = getOrSet(this.#classes, table, () => new Map());
    const key = JSON.stringify([keyOf(subject.groups), subject.isPatch, tag]);
    let definition = known.get(key);
    if (!definition) {
      // Stored before its schema is written, so that a recursive class finds it.
      known.set(key, (definition = definitionFor(owner, subject, this.settings.side, tag)));
      definition.schema = classSchema(table, subject, tag, this);
    }
    return definition;
  }
}
