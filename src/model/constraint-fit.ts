import { parseDecimal } from '../formats/decimal';
import { describeType, isContainer, isOpenType, spellsNumber } from '../types/queries';
import { membersOf, typeOfValue } from '../types/shapes';
import { STRING } from '../types/single/string';
import { fitsKinds, isOfKind, NUMERIC_KINDS } from '../types/value-kinds';
import type { ValueType } from '../types/value-type';
import type { Constraint } from './constraint';

type Step = Constraint['scope'][number];

const FIX_FOR_PARSED = "Put it among the type's constraints, which see the value before parse.";

/** The constraints that a composition is made of, or else the constraint itself. */
export function leavesOf(constraint: Constraint): readonly Constraint[] {
  return constraint.parts?.flatMap(leavesOf) ?? [constraint];
}

/** The type that `@Each` or `@Keys` reaches in a type, if it reaches anything. */
export function typeWithin(type: ValueType, step: Step): ValueType | undefined {
  if (type.kind === 'anyOf') {
    const reached = type.members.flatMap((member) => typeWithin(member, step) ?? []);
    if (reached.length < 2) return reached[0];
    return { ...type, members: reached.flatMap(membersOf), nullable: false };
  }
  if (step === 'keys') return isOpenType(type) || type.kind === 'map' ? STRING : undefined;
  if (isContainer(type)) return type.element;
  return isOpenType(type) ? type : undefined;
}

/** The type of the values that a constraint reaches through `@Each` and `@Keys`. */
export function typeInScope(outer: ValueType, scope: Constraint['scope']): ValueType {
  return scope.reduce((type: ValueType, step): ValueType => {
    const inner = typeWithin(type, step);
    if (inner) return inner;
    const needs = step === 'keys' ? '@Keys needs a mapOf(T)' : '@Each needs a list or a map';
    throw new TypeError(
      `${needs}, but the type is ${describeType(type)}.${type.kind === 'parsed' ? ` ${FIX_FOR_PARSED}` : ''}`,
    );
  }, outer);
}

/** Whether a constraint, which is no composition, checks any values of the type. */
export function canCheck({ definition: { types }, scope }: Constraint, outer: ValueType): boolean {
  const type = scope.reduce<ValueType | undefined>((at, step) => at && typeWithin(at, step), outer);
  return type !== undefined && (!types || fitsKinds(types, type));
}

/** The values of these kinds, in words. The two kinds of local dates are named together. */
function valuesOf(kinds: readonly string[]): string {
  const hasBoth = kinds.includes('localDate') && kinds.includes('localDateTime');
  const named = hasBoth ? kinds.filter((kind) => kind !== 'localDateTime') : kinds;
  return `${named.join(' or ')} values${hasBoth ? ', with or without a time' : ''}`;
}

/** Throws if a constraint cannot check values of the type that it is declared on. */
export function verifyFit(constraint: Constraint, outer: ValueType): void {
  const type = typeInScope(outer, constraint.scope);
  for (const { definition } of leavesOf(constraint)) {
    if (!definition.types || fitsKinds(definition.types, type)) continue;
    const element = typeWithin(type, 'each');
    const fix =
      element && fitsKinds(definition.types, element)
        ? `For the elements, write @Each(${definition.name}(...)).`
        : type.kind === 'parsed'
          ? FIX_FOR_PARSED
          : 'Change the type in @Field or the constraint.';
    throw new TypeError(
      `@${definition.name} checks ${valuesOf(definition.types)}, ` +
        `but the type is ${describeType(type)}. ${fix}`,
    );
  }
}

/**
 * For a constraint on an `anyOf`: tells the values that belong to a member which it cannot check.
 * A value of no member is not among them, so that it fails as a value of the wrong type does.
 */
export function exemptionOf(
  { definition: { types } }: Constraint,
  union: ValueType,
): (value: unknown) => boolean {
  if (!types) return () => false;
  const unfit = membersOf(union).filter((member) => !fitsKinds(types, member));
  // `@Min` also reads numbers in strings, but `'all'` beside an Integer is not meant to be one.
  const skipsWords =
    types === NUMERIC_KINDS &&
    (fitsKinds(['number'], union) || membersOf(union).some(spellsNumber));
  return (value) => {
    const member = typeOfValue(union, value);
    if (member === union) return false;
    if (skipsWords && typeof value === 'string' && !spellsNumber(member))
      return parseDecimal(value) === undefined;
    return member.kind === 'enum' ? !isOfKind(types, value) : unfit.includes(member);
  };
}
