import { getOrSet } from '../cache/get-or-set';
import { allFieldsOf, modelOf } from '../model/class-model';
import { sourcesOf } from '../model/class-origins';
import type { FieldModel } from '../model/field-model';
import { holdsType } from '../model/reachable';
import type { FieldPath } from '../paths/field-path';
import { type Class, classOfInstance } from '../reflection/classes';
import { isObject, tryGet } from '../reflection/properties';
import { objectType } from '../types/object';
import { declaredClassOf, entriesOf, isCompound } from '../types/queries';
import type { ValueType } from '../types/value-type';

const holders = new WeakMap<object, boolean>();

/** A client may also send what `omitOf` has left out. */
const sendableFieldsOf = (owner: Class): FieldModel[] =>
  [owner, ...sourcesOf(owner)].flatMap((one) => allFieldsOf(one));

function holdsWriteOnly(type: ValueType): boolean {
  if (!isCompound(type)) return false;
  const test = (): boolean =>
    holdsType(type, (_, field) => Boolean(field?.writeOnly), sendableFieldsOf);
  return getOrSet(holders, declaredClassOf(type) ?? type, test);
}

const hasSecrets = (value: unknown): boolean =>
  isObject(value) && holdsWriteOnly(objectType(classOfInstance(value)));

/** A value and all that it holds, at any depth. */
function partsIn(value: unknown): unknown[] {
  // A set's loop also reaches what is added during it.
  const found = new Set([value]);
  for (const one of found) {
    if (isObject(one) && !ArrayBuffer.isView(one))
      for (const [, part] of entriesOf(one)) found.add(part);
  }
  return [...found];
}

function isInWriteOnly(path: FieldPath): boolean {
  for (let step = path; step.parent; step = step.parent) {
    const key = step.lastKey;
    const isField = typeof key === 'object';
    if (isField && (key as Partial<FieldModel>).writeOnly) return true;
    // An unknown key may be a misspelling, such as `Password`, and an element of an `anyOf` may have
    // been meant for another member.
    const { type } = step.parent;
    if ((isField ? key.undeclared : type.kind === 'anyOf') && holdsWriteOnly(type)) return true;
  }
  return false;
}

/**
 * Whether an error at a path must not show its value, since that is write-only or may hold what is.
 * `isBound` says that the value was made from input, and so has no parts of undeclared classes.
 */
export function isSecret(path: FieldPath, value: unknown, isBound: boolean): boolean {
  if ((path.isSecret ??= isInWriteOnly(path) || holdsWriteOnly(path.type))) return true;
  return isObject(value) && (isBound ? hasSecrets(value) : partsIn(value).some(hasSecrets));
}

/** The write-only values in the value at a path, and their parts. */
export function secretsIn(path: FieldPath, value: unknown): unknown[] {
  if (isInWriteOnly(path)) return partsIn(value);
  return (isSecret(path, value, true) ? partsIn(value) : [])
    .filter(isObject)
    .flatMap((object) =>
      [...modelOf(classOfInstance(object)).fields.values()].flatMap(({ writeOnly, property }) =>
        writeOnly ? partsIn(tryGet(object, property)) : [],
      ),
    );
}
