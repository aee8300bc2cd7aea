// All that adapters/ may use of the core. It is no entry point, so it can change with any release.
export type { CheckPlanner } from './check/check-planner';
export { converted, type GroupOrder, type GroupSet } from './check/group-order';
export type { Check } from './check/object-check';
export { allFieldsOf } from './declare/all-fields';
export { holdsKind, modelOf } from './declare/class-model';
export type { Constraint, JsonSchema } from './declare/constraint';
export { declaredNames } from './declare/declarations';
export { defineExternalModel, externalFieldsOf } from './declare/external-fields';
export { bareField, type FieldModel, isDecorated } from './declare/field-model';
export { isMappedType } from './declare/foreign-rules';
export { Default } from './declare/groups';
export { typeOfValue } from './declare/shapes';
export {
  canHoldObjects,
  classesOf,
  classOfValue,
  entriesOf,
  innermostType,
  innermostTypes,
  isContainer,
  objectType,
  type TypeOfKind,
  UNKNOWN,
  type ValueType,
} from './declare/value-type';
export { assertKnownKeys } from './diagnostics/declaration-errors';
export { warnOnce } from './diagnostics/warnings';
export { defaultMessageOf } from './errors/default-message';
export { createError } from './errors/object-error';
export { FIELD_RANK } from './errors/source-order';
export type { FieldPath } from './paths/field-path';
export { type PathKey, undeclaredKey } from './paths/path-keys';
export type { Adapter } from './read/adapter';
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
export type { ReadContext, SchemaRequest, WrittenField } from './read/extension';
export type { FieldFilter } from './read/field-filter';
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
export { getOwn, isPlainObject, isWriteOnly, setOwn, tryGet } from './reflection/properties';
export { AsyncQueue } from './run/async-queue';
export type { Run } from './run/run';
export { Unbound, UnboundValues } from './run/unbound';
export { assertCanWait } from './run/waiting';
export { merge, orNull } from './schema/keywords';
export { allGroupsOf } from './schema/stated-rules';
export { anyOfType } from './types/compound/any-of';
export { JSON_VALUE } from './types/compound/json';
export { listType } from './types/compound/list';
export { mapType } from './types/compound/map';
export { oneOfType } from './types/compound/one-of';
export { BOOLEAN } from './types/single/boolean';
export { DATE } from './types/single/date';
export { INTEGER } from './types/single/integer';
export { NUMBER } from './types/single/number';
export { STRING } from './types/single/string';
export { tryReplace } from './update/blocked-values';
export { jsonMerger, memberFor } from './update/merge-patch';
