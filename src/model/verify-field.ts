import type { Class } from '../reflection/classes';
import { isDeclaredAsync } from '../reflection/promises';
import {
  canHoldObjects,
  describeType,
  innermostTypes,
  isOpenType,
  sentTypeOf,
} from '../types/queries';
import { isScalarShape, memberOfShape, shapesOf } from '../types/shapes';
import { fitsKinds } from '../types/value-kinds';
import { verifyFit } from './constraint-fit';
import type { FieldModel } from './field-model';

/** Throws if what is declared about a field contradicts itself or its type. */
export function verifyField(field: FieldModel): void {
  verifyRules(field);
  verifyNormalizers(field);
  verifySeparator(field);
  verifyAccess(field);
}

function verifyRules({ type, constraints, conversions, nested }: FieldModel): void {
  for (const constraint of constraints) verifyFit(constraint, type);
  if (nested && !canHoldObjects(type)) {
    throw new TypeError(`@Valid needs nested objects, but the type is ${describeType(type)}.`);
  }
  for (const { from, to } of conversions) {
    if (conversions.some((other) => other.from === from && other.to !== to)) {
      throw new TypeError(`the group ${from.name} is converted twice. Keep one convertGroup.`);
    }
  }
}

function verifyNormalizers({ type, normalizers, computed }: FieldModel): void {
  for (const { name, forStrings } of normalizers) {
    if (computed) throw new TypeError(`@${name} changes bound values, but a getter is not bound.`);
    if (forStrings && !innermostTypes(type).some((inner) => fitsKinds(['string'], inner))) {
      throw new TypeError(`@${name} changes strings, but the type is ${describeType(type)}.`);
    }
  }
}

function verifySeparator({ type, separator }: FieldModel): void {
  if (separator === undefined) return;
  if (typeof separator !== 'string' || separator === '') {
    throw new TypeError("separator must be a string that is not empty, such as ','.");
  }
  const list = memberOfShape(sentTypeOf(type), 'array');
  const element = list?.kind === 'list' ? list.element : undefined;
  if (!element || !(isOpenType(element) || shapesOf(element).every(isScalarShape))) {
    throw new TypeError('separator needs a list of single values, such as [String].');
  }
}

/** Throws for a `readOnly` or a `writeOnly` that cannot work. */
export function verifyAccess({ readOnly, writeOnly }: FieldModel): void {
  if (readOnly === true && writeOnly === true) {
    throw new TypeError('it is both readOnly and writeOnly. Keep one, or write @Ignore().');
  }
  for (const flag of [readOnly, writeOnly]) {
    if (typeof flag === 'function' ? isDeclaredAsync(flag) : typeof (flag ?? false) !== 'boolean') {
      throw new TypeError(
        `${flag === readOnly ? 'readOnly' : 'writeOnly'} must be a boolean or a synchronous function. ` +
          'Look the role up in an earlier middleware.',
      );
    }
  }
}

/** Throws if two fields of a class have one wire name. */
export function assertDistinctNames(owner: Class, fields: readonly FieldModel[]): void {
  const byWireName = new Map<string, string>();
  for (const { property, wireName } of fields) {
    const other = byWireName.get(wireName);
    if (other !== undefined)
      throw new TypeError(
        `${owner.name}.${property}: ${other} is also sent as "${wireName}". Give one another name.`,
      );
    byWireName.set(wireName, property);
  }
}
