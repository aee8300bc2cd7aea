import { isDeepStrictEqual } from 'node:util';
import { held } from './classes';
import {
  type FieldSpec,
  type GroupName,
  type Instance,
  isRecord,
  type Model,
  modelFor,
  optionFor,
  type Shape,
  TAG,
} from './model';

/** A field, an index of a list or a key of a map. */
export type Step = FieldSpec | number | string;

export interface Position {
  readonly path: readonly Step[];
  readonly shape: Shape;
  readonly value: unknown;
}

export const nameOf = (path: readonly Step[]) =>
  path.map((step) => (typeof step === 'object' ? `.${step.property}` : `[${step}]`)).join('');

/** A value and all that is declared inside it, also the fields that have no value. */
export function positionsIn(
  value: unknown,
  declared: Shape,
  path: readonly Step[] = [],
): Position[] {
  const shape = optionFor(declared, value);
  let inner: Position[] = [];
  if (shape.kind === 'list' && Array.isArray(value)) {
    inner = [...value].flatMap((one, index) => positionsIn(one, shape.element, [...path, index]));
  } else if (shape.kind === 'map' && isRecord(value)) {
    inner = Object.entries(value).flatMap(([key, one]) =>
      positionsIn(one, shape.element, [...path, key]),
    );
  } else if (isRecord(value)) {
    const fields = modelFor(shape, value)?.fields ?? [];
    inner = fields.flatMap((field) =>
      positionsIn(held(value, field), field.shape, [...path, field]),
    );
  }
  return [{ path, shape, value }, ...inner];
}

function hasType(value: unknown, shape: Shape) {
  if (value === null)
    return (
      shape.nullable === true || (shape.kind === 'scalar' && shape.scalar.name.startsWith('Json'))
    );
  if (shape.kind === 'scalar') return shape.scalar.isValue(value);
  if (shape.kind === 'list') return Array.isArray(value);
  if (!isRecord(value)) return false;
  if (shape.kind === 'map') return Object.getPrototypeOf(value) === Object.prototype;
  const model = modelFor(shape, value);
  return model !== undefined && value instanceof model.type;
}

function brokenInObject(object: Instance, { fields, pairs, leftOut }: Model) {
  const names = [TAG, ...fields.map(({ property }) => property)];
  const undeclared = [
    ...Object.keys(object).filter((key) => !names.includes(key)),
    ...leftOut.filter((field) => held(object, field) !== undefined).map(({ property }) => property),
  ];
  const broken = pairs.filter(({ kind, first, second }) => {
    if (!names.includes(first) || !names.includes(second)) return false;
    return kind === 'getter'
      ? Number(object[first]) > Number(object[second])
      : object[first] !== object[second];
  });
  return [...undeclared.map((key) => `has ${key}`), ...broken.map(({ kind }) => `breaks ${kind}`)];
}

const fieldAt = (step: Step | undefined) => (typeof step === 'object' ? step : undefined);

/** The rules that must have run on a position: its field's, or those for each element of that. */
function rulesAt(path: readonly Step[], groups: GroupName) {
  const field = fieldAt(path.at(-1));
  const rules = field
    ? field.rules.filter(({ isForEach }) => !isForEach)
    : (fieldAt(path.at(-2))?.rules.filter(({ isForEach }) => isForEach) ?? []);
  const above = path.slice(0, field ? -1 : -2);
  const isStrict = groups !== 'Default' || above.some((step) => fieldAt(step)?.conversion);
  return rules.filter((rule) => isStrict || !rule.isStrict);
}

function brokenAt({ path, shape, value }: Position, isBlocked: boolean, groups: GroupName) {
  const field = fieldAt(path.at(-1));
  const isMissing = value === undefined || value === null;
  if (field?.presence === 'NotNull' && isMissing) return ['breaks NotNull'];
  if (value === undefined) return field && (!field.presence || isBlocked) ? [] : ['is missing'];
  if (!hasType(value, shape)) return ['has the wrong type'];
  const model = isRecord(value) && modelFor(shape, value);
  return [
    ...rulesAt(path, groups).flatMap(({ name, holds }) =>
      isMissing || holds(value) ? [] : `breaks ${name}`,
    ),
    ...(model ? brokenInObject(value, model) : []),
  ];
}

/** Every rule that is broken at these positions, and each of them that lacks its declared type. */
export function violationsAt(
  positions: readonly Position[],
  isBlocked: (path: readonly Step[]) => boolean,
  groups: GroupName,
) {
  // A list is blocked if all its elements are.
  const isKeptOut = (path: readonly Step[], own: Shape): boolean =>
    isBlocked(path) || (own.kind === 'list' && isKeptOut([...path, 0], own.element));
  return positions.flatMap((position) =>
    brokenAt(position, isKeptOut(position.path, position.shape), groups).map(
      (what) => `${nameOf(position.path)} ${what}`,
    ),
  );
}

/** The value at a position as text, without what lies at the positions inside it. */
export function shownAt({ shape, value }: Position) {
  if (shape.kind !== 'scalar' && typeof value === 'object' && value !== null)
    return modelFor(shape, value as Instance)?.origins[0] ?? shape.kind;
  return typeof value === 'bigint' ? `${value}n` : (JSON.stringify(value) ?? typeof value);
}

/** All that a value holds, as data that later changes to it do not reach. */
export const snapshotOf = (value: unknown, shape: Shape) =>
  positionsIn(value, shape)
    .map((position) => `${nameOf(position.path)} = ${shownAt(position)}`)
    .sort();

/** Whether only a client can have put this here. Defaults and stored objects have their own values. */
export function isFromClient({ shape, value }: Position) {
  if (value === undefined || value === null) return value === null;
  if (shape.kind === 'scalar') return !isDeepStrictEqual(value, shape.scalar.own());
  return 'element' in shape && Object.keys(value).length !== 1;
}
