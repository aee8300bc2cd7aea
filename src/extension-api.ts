// All that adapters/ may use of the core. It is no entry point, so it can change with any release.
export { getOrSet } from './cache/get-or-set';
export type { CheckPlanner } from './check/check-planner';
export type { Check } from './check/object-check';
export { anyOfType } from './compound-types/any-of';
export { JSON_VALUE } from './compound-types/json';
export { mapType } from './compound-types/map';
export { oneOfType } from './compound-types/one-of';
export { assertKnownKeys } from './diagnostics/declaration-errors';
export { warnOnce } from './diagnostics/warnings';
export { defaultMessageOf } from './errors/default-message';
export { createError } from './errors/object-error';
export { FIELD_RANK } from './errors/source-order';
export { allFieldsOf, modelOf } from './model/class-model';
export type { Constraint, JsonSchema } from './model/constraint';
export { declaredNames } from './model/declarations';
export { defineExternalModel, externalFieldsOf } from './model/external-fields';
export { bareField, type FieldModel, isDecorated } from './model/field-model';
export { isMappedType } from './model/foreign-rules';
export { Default } from './model/groups';
export { holdsFiles } from './model/reachable';
export type { FieldPath } from './paths/field-path';
export { type PathKey, undeclaredKey } from './paths/path-keys';
export type { Adapter } from './plan/adapter';
export type { FieldPosition, FieldTable, Position } from './positions/position';
export { hasValue, sampleOf } from './read/bindable';
export {
  reportAt,
  reportMismatch,
  reportRefusal,
  reportTooDeep,
  REQUIRED,
  UNKNOWN_FIELD,
  WRONG_FORMAT,
} from './read/binding-errors';
export type { SchemaRequest, WrittenField } from './read/extension';
export type { ReadPlanner } from './read/read-planner';
export { isRecord, isValue, type ReadMethods, UndecodableText } from './read/reader';
export { unshared } from './read/shared-defaults';
export {
  type Class,
  classOfInstance,
  findDescriptor,
  lineageOf,
  mixins,
  parentOf,
} from './reflection/classes';
export { markHandled } from './reflection/promises';
export { getOwn, hasOnlySetter, isPlainObject, setOwn, tryGet } from './reflection/properties';
export { converted, type GroupOrder, type GroupSet } from './rules/group-order';
export { AsyncQueue } from './run/async-queue';
export type { Run } from './run/run';
export { Unbound, UnboundValues } from './run/unbound';
export { assertCanWait } from './run/waiting';
export { merge, orNull } from './schema/keywords';
export { allGroupsOf } from './schema/stated-rules';
export { listType } from './types/list';
export { objectType } from './types/object';
export {
  canHoldObjects,
  classesOf,
  classOfValue,
  declaredClassOf,
  entriesOf,
  innermostType,
  innermostTypes,
  isContainer,
  memberForTag,
  tagOf,
} from './types/queries';
export { typeOfValue } from './types/shapes';
export { BOOLEAN } from './types/single/boolean';
export { DATE } from './types/single/date';
export { INTEGER } from './types/single/integer';
export { NUMBER } from './types/single/number';
export { STRING } from './types/single/string';
export { UNKNOWN } from './types/unknown';
export type { TypeOfKind, ValueType } from './types/value-type';
export { tryReplace } from './update/blocked-values';
export { jsonMerger, memberFor } from './update/merge-patch';
