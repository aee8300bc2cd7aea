import { held } from './classes';
import {
  type FieldSpec,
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
    return shape.nullable === true || (shape.kind === 'scalar' && shape.scalar.name === 'Json');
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

function brokenAt({ path, shape, value }: Position, isBlocked: boolean) {
  const step = path.at(-1);
  const field = typeof step === 'object' ? step : undefined;
  const isMissing = value === undefined || value === null;
  if (field?.presence === 'NotNull' && isMissing) return ['breaks NotNull'];
  if (value === undefined) return field && (!field.presence || isBlocked) ? [] : ['is missing'];
  if (!hasType(value, shape)) return ['has the wrong type'];
  const model = isRecord(value) && modelFor(shape, value);
  return [
    ...(field?.rules ?? []).flatMap(({ name, holds }) =>
      isMissing || holds(value) ? [] : `breaks ${name}`,
    ),
    ...(model ? brokenInObject(value, model) : []),
  ];
}

/** Every rule that a value breaks, and every part of it that lacks its declared type. */
export function violationsIn(
  value: unknown,
  shape: Shape,
  isBlocked: (path: readonly Step[]) => boolean,
) {
  // A list is blocked if all its elements are.
  const isKeptOut = (path: readonly Step[], own: Shape): boolean =>
    isBlocked(path) || (own.kind === 'list' && isKeptOut([...path, 0], own.element));
  return positionsIn(value, shape).flatMap((position) =>
    brokenAt(position, isKeptOut(position.path, position.shape)).map(
      (what) => `${nameOf(position.path)} ${what}`,
    ),
  );
}

/** All that a value holds, as data that later changes to it do not reach. */
export function snapshotOf(value: unknown, shape: Shape) {
  const lines = positionsIn(value, shape).map(({ path, shape: own, value: one }) => {
    const isCompound = own.kind !== 'scalar' && typeof one === 'object' && one !== null;
    const shown = isCompound
      ? modelFor(own, one as Instance)?.origins[0]
      : typeof one === 'bigint'
        ? `${one}n`
        : JSON.stringify(one);
    return `${nameOf(path)} = ${shown ?? typeof one}`;
  });
  return lines.sort();
}
