import { explainAt } from '../diagnostics/declaration-errors';
import type { JsonSchema } from '../model/constraint';
import { documentationOf } from '../model/declarations';
import type { FieldModel } from '../model/field-model';
import type { FieldPosition, FieldTable } from '../positions/position';
import { inputFieldsOf } from '../read/object-plan';
import type { Class } from '../reflection/classes';
import { objectType } from '../types/object';
import { innermostType } from '../types/queries';
import type { Tag } from './class-names';
import { defaultsOf, fieldHasSetter, writtenDefaultsOf } from './defaults';
import { isOnlyNull, merge } from './keywords';
import { asProperty } from './presence';
import type { SchemaSettings, Side } from './settings';
import { tagSchema } from './single-schemas';
import { groupsBeneath, keywordsOf, statedRules, UNCHECKED } from './stated-rules';
import type { Subject } from './subject';

/** Writes the schemas of a class's values. */
export interface ValueSchemas {
  readonly settings: SchemaSettings;
  /** The schema of a value that is not `null`. */
  present(subject: Subject): JsonSchema;
  /** The same for a field, which a form or a URL may have to send as JSON. */
  field(field: FieldModel, subject: Subject): JsonSchema;
}

/** What a schema is written for in one field of an object. */
function subjectOf(
  at: FieldPosition,
  owner: Class,
  { groups, isPatch }: Omit<Subject, 'at' | 'rules'>,
): Subject {
  const { field } = at;
  return {
    at,
    groups: groupsBeneath(field, groups),
    rules: statedRules(owner, field.constraints, groups),
    isPatch,
  };
}

/** Where a function decides, neither keyword is given, or a generated client would drop the field for all roles. */
function accessKeywords({ computed, readOnly, writeOnly }: FieldModel, side: Side): JsonSchema {
  if (computed || readOnly === true) return { readOnly: true };
  return writeOnly === true && side !== 'output' ? { writeOnly: true } : {};
}

/** The schema of one class at one position. */
export function classSchema(
  table: FieldTable,
  outer: Subject,
  tag: Tag | undefined,
  values: ValueSchemas,
): JsonSchema {
  const { owner, model } = table;
  const { groups, isPatch } = outer;
  const { settings } = values;
  const { side, rejectsUnknown, extension } = settings;
  const properties = new Map<string, JsonSchema>();
  const required = new Set<string>();
  const isResponse = side === 'response';
  const defaultOf = isResponse ? writtenDefaultsOf(owner) : defaultsOf(owner);
  const fields = isResponse
    ? table.own.filter(({ type }) => innermostType(type).kind !== 'file')
    : inputFieldsOf(table, undefined);
  const nameOf = (field: FieldModel): string =>
    side === 'output' ? field.property : field.wireName;
  if (tag) {
    const field = fields.find(({ isTag }) => isTag)?.field;
    const name = field ? nameOf(field) : tag[0];
    const isConverted = side === 'output' && field && !['string', 'enum'].includes(field.type.kind);
    properties.set(name, isConverted ? {} : tagSchema(tag[1], side));
    required.add(name);
  }
  for (const at of fields) {
    const { field } = at;
    if (at.isBlocked || field.closedBy) continue;
    const ofTag = properties.get(nameOf(field));
    // A setter may change the value before the rules see it. A response holds the changed value.
    const isUnchecked = !isResponse && fieldHasSetter(owner, field);
    const subject = subjectOf(at, owner, { groups: isUnchecked ? UNCHECKED : groups, isPatch });
    const value = explainAt(at.label, () => values.field(field, subject));
    const preset = { ...defaultOf(field), ...(at.converter && { json: undefined }) };
    const { schema, isRequired } = asProperty(field, subject, value, preset, settings);
    if (side === 'text' && isOnlyNull(value) && !isRequired) continue;
    const notes = { ...field.documentation, ...accessKeywords(field, side) };
    properties.set(nameOf(field), merge(notes, ofTag ? merge(value, ofTag) : schema));
    // A function may close the field for this client.
    if (isRequired && !field[isResponse ? 'writeOnly' : 'readOnly']) required.add(nameOf(field));
  }
  // In a response, the extension's fields are among the class's own.
  for (const at of isResponse ? [] : table.all.slice(table.own.length)) {
    const { field } = at;
    const typeSchema = (): JsonSchema => values.present({ at, groups, rules: [], isPatch });
    const hasNull = side !== 'text' && !at.isRequired;
    const request = { owner, field, groups, typeSchema, hasNull, isOutput: side === 'output' };
    const described = at.isBlocked ? undefined : extension?.describe(request);
    if (!described) continue;
    properties.set(nameOf(field), merge(described.schema, properties.get(nameOf(field)) ?? {}));
    if (!isPatch && (described.isRequired || at.isRequired)) required.add(nameOf(field));
  }
  // A rule of the source class may be about fields that a derived class does not have, and under
  // a merge patch about fields that were not sent.
  const classRules = model.constraints.filter(({ fromSource }) => !fromSource && !isPatch);
  return keywordsOf(statedRules(owner, classRules, groups), objectType(owner)).reduce(merge, {
    type: 'object',
    ...documentationOf(owner),
    properties: Object.fromEntries(properties),
    ...(required.size > 0 && { required: [...required] }),
    ...(rejectsUnknown && side !== 'output' && { additionalProperties: false }),
  });
}
