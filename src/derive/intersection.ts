import { explainAt } from '../diagnostics/declaration-errors';
import { type ClassModel, defineModel, inOrder, modelOf } from '../model/class-model';
import { type AccessFlag, declarationsFor } from '../model/declarations';
import type { DeclaredConstraint, FieldModel } from '../model/field-model';
import { verifyAccess } from '../model/verify-field';
import type { Class } from '../reflection/classes';
import { describeType, isContainer, isSameOuterType } from '../types/queries';
import { memberOfShape, shapesOf } from '../types/shapes';
import type { ValueType } from '../types/value-type';
import { DERIVED_RULES } from './derived-rules';
import { withMixin } from './mixin';

/**
 * A class with the fields, rules and validators of two others. A field of both has the rules of both.
 *
 * It has the methods and accessors of both, but `instanceof` holds for the first only. A field of
 * both has the second's default if there is one. Set-up throws if they give it different types or
 * wire names.
 * @example
 * class ProductSearch extends intersectionOf(ProductFilter, Paging) {}
 */
export function intersectionOf<A extends object, B extends object>(
  first: new () => A,
  second: new () => B,
): new () => A & B {
  if (arguments.length !== 2 || typeof first !== 'function' || typeof second !== 'function') {
    throw new TypeError(
      'intersectionOf takes two classes. If one is undefined, two files import each other.',
    );
  }
  const type = withMixin(first, second);
  Object.defineProperty(type, 'name', { value: `${first.name}And${second.name}` });
  declarationsFor(type);
  defineModel(type, () =>
    explainAt(`intersectionOf(${first.name}, ${second.name})`, () => modelOfBoth(first, second)),
  );
  return type as new () => A & B;
}

function modelOfBoth(source: Class, secondSource: Class): ClassModel {
  const [a, b] = [modelOf(source), modelOf(secondSource)];
  if (a.sequence && b.sequence && !haveSameElements(a.sequence, b.sequence)) {
    throw new TypeError('their @GroupSequence lists differ. Give both the same, or keep one.');
  }
  const fields = new Map(a.fields);
  for (const [property, field] of b.fields) {
    const other = fields.get(property);
    fields.set(property, other ? explainAt(property, () => fieldOfBoth(other, field)) : field);
  }
  const isLacking = (property: string): boolean => !fields.has(property);
  return {
    ...a,
    ...b,
    fields: inOrder([...fields.values()].sort((x, y) => Number(x.computed) - Number(y.computed))),
    constraints: constraintsOfBoth(a.constraints, b.constraints),
    ignored: new Set([...a.ignored, ...b.ignored].filter(isLacking)),
    leftOut: new Set(
      [...a.leftOut, ...b.leftOut].filter((one) => isLacking(one) || fields.get(one)?.computed),
    ),
    sequence: a.sequence ?? b.sequence,
    partial: a.partial && b.partial,
    source,
    secondSource,
    hooks: DERIVED_RULES,
  };
}

function haveSameElements(a: readonly unknown[], b: readonly unknown[]): boolean {
  return a.length === b.length && a.every((element, index) => element === b[index]);
}

/** A constraint that both have from one parent is kept once, in its stricter form. */
function constraintsOfBoth(
  a: readonly DeclaredConstraint[],
  b: readonly DeclaredConstraint[],
): DeclaredConstraint[] {
  const sameIn = (others: typeof a, one: DeclaredConstraint): DeclaredConstraint | undefined =>
    others.find(
      (other) =>
        other.attributes === one.attributes &&
        other.groups === one.groups &&
        haveSameElements(other.scope, one.scope),
    );
  return [
    ...a.map((one) => (one.fromPartial ? (sameIn(b, one) ?? one) : one)),
    ...b.filter((one) => !sameIn(a, one)),
  ];
}

function fieldOfBoth(a: FieldModel, b: FieldModel): FieldModel {
  const names = new Set([a.wireName, b.wireName].filter((name) => name !== a.property));
  if (names.size > 1) {
    throw new TypeError(`it is sent as "${a.wireName}" and as "${b.wireName}". Omit one.`);
  }
  const constraints = constraintsOfBoth(a.constraints, b.constraints);
  if (
    (a.computed || b.computed) &&
    (a.computed !== b.computed || constraints.length > a.constraints.length)
  ) {
    throw new TypeError('both declare it, and a getter would hide the other. Rename one.');
  }
  // What only one of them says about the field, such as its format, is kept.
  const said = Object.entries(b).filter(([, value]) => value !== undefined);
  const field = {
    ...a,
    ...Object.fromEntries(said),
    explicitName: a.explicitName || b.explicitName,
    readOnly: flagOfBoth('readOnly', a.readOnly, b.readOnly),
    writeOnly: flagOfBoth('writeOnly', a.writeOnly, b.writeOnly),
    wireName: [...names][0] ?? a.property,
    type: typeOfBoth(a.type, b.type),
    explicitType: a.explicitType || b.explicitType,
    required: a.required === b.required ? a.required : a.required || b.required || undefined,
    cascade: a.cascade || b.cascade,
    nested: a.nested || b.nested,
    conversions: [...new Set([...a.conversions, ...b.conversions])],
    constraints,
    normalizers: [...new Set([...a.normalizers, ...b.normalizers])],
    partial: a.partial || b.partial,
    ignoresNull: a.ignoresNull && b.ignoresNull,
  };
  verifyAccess(field);
  return field;
}

/** The stricter of two flags. */
function flagOfBoth(name: string, a: AccessFlag, b: AccessFlag): AccessFlag {
  if (a === true || b === true) return true;
  if (a && b && a !== b) throw new TypeError(`it has two ${name} functions. Omit one.`);
  return a || b;
}

function typeOfBoth(a: ValueType, b: ValueType): ValueType {
  if (a.kind === 'unknown' || b.kind === 'unknown') return a.kind === 'unknown' ? b : a;
  if (a.format && b.format && a.format.pattern !== b.format.pattern) {
    throw new TypeError('it has two formats. Keep one @DateTimeFormat.');
  }
  if (!isSameOuterType(a, b)) {
    throw new TypeError(
      `it has two different types, ${describeType(a)} and ${describeType(b)}. Omit one.`,
    );
  }
  const nullable = a.nullable && b.nullable;
  if (a.kind === 'anyOf') {
    const both = (own: ValueType): ValueType =>
      shapesOf(own).reduce((type, shape) => typeOfBoth(type, memberOfShape(b, shape) ?? own), own);
    return { ...a, members: a.members.map(both), nullable };
  }
  return isContainer(a) && isContainer(b)
    ? { ...a, element: typeOfBoth(a.element, b.element), nullable }
    : { ...a, nullable, format: a.format ?? b.format };
}
