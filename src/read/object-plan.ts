import type { FieldPosition, FieldTable } from '../positions/position';
import { bindableFields, hasValue, sampleOf, warnOfUndeclared } from './bindable';
import type { ObjectReadPlan } from './object-reader';
import type { ReadSettings } from './read-planner';
import type { FieldReader, ValueReader } from './reader';
import { hasSetter } from './setters';
import { keyCheck } from './unknown-keys';

/** The fields of a class that take input, be they read by this library or by the extension. */
export function inputFieldsOf(table: FieldTable, extension: object | undefined): FieldPosition[] {
  const { owner, model, own, all } = table;
  const bindable = bindableFields(owner, model);
  return (extension ? all : own).filter(({ field }, index) =>
    index < own.length ? bindable.includes(field) : !field.computed,
  );
}

function requirementOf(
  { field, isRequired }: FieldPosition,
  sample: object | undefined,
  { requiredByDefault, merger }: ReadSettings,
): FieldReader['required'] {
  if (field.required || isRequired) return true;
  // An object that is already there does not get its defaults back for a `null`.
  const hasDefault = sample && !merger && hasValue(sample, field.property);
  return requiredByDefault && field.required !== false && !hasDefault ? 'byDefault' : false;
}

function assertCanBeReadOnly({ field, isTag, isRequired, label }: FieldPosition): void {
  if (!field.readOnly || (!isTag && !isRequired)) return;
  const needs = isTag ? 'it is the tag of a oneOf' : 'setRequiredFields names it';
  throw new TypeError(`${label}: ${needs}, so it has to be bound. Take readOnly away.`);
}

/** Decides what is done with each field and each key of a class. */
export function planObject(
  table: FieldTable,
  settings: ReadSettings,
  readerAt: (position: FieldPosition) => ValueReader,
): ObjectReadPlan {
  const { owner, tag } = table;
  const { unknownFields, maxDepth, givenClass, extension } = settings;
  const all = inputFieldsOf(table, extension);
  const sample = owner === givenClass && all.length > 0 ? undefined : sampleOf(owner);
  // A member of a `oneOf` may be nothing but its tag.
  if (sample && (tag === undefined || all.length > 0)) warnOfUndeclared(owner, sample);
  table.own.forEach(assertCanBeReadOnly);
  const taken = all.filter(({ isBlocked, field }) => !isBlocked && !field.closedBy);
  // A read-only getter is not bound anyway, but a client may send back what it has got.
  const blocked = table.all
    .filter((position) => position.field.closedBy || (position.isBlocked && all.includes(position)))
    .map(({ field }) => field);
  const fields = taken
    .filter((position) => table.own.includes(position))
    .map((position) => ({
      field: position.field,
      reader: readerAt(position),
      required: requirementOf(position, sample, settings),
    }));
  const names = taken.map(({ field }) => field.wireName);
  const checkKeys = keyCheck(unknownFields, tag === undefined ? names : [...names, tag], blocked);
  const checksEveryKey = unknownFields === 'reject' || fields.length < taken.length;
  const setters = fields
    .map(({ field }) => field.property)
    .filter((property) => hasSetter(sample ?? (owner.prototype as object), property));
  return {
    table,
    sample,
    fields,
    setters: new Set(setters),
    checkKeys,
    notedKeys: checksEveryKey ? undefined : blocked.map(({ wireName }) => wireName),
    maxDepth,
  };
}
