// The normalizers, converters, validators and groups that the random graphs use.

import * as db from 'express-databinder';
import { type ClassRule, isRecord, type Normalizer, type Shape } from './model';
import { step } from './steps';

export const STRICT = db.group('Strict', { extends: [db.Default] });
export const GROUPS = {
  Default: db.Default,
  Strict: STRICT,
  sequence: db.groupSequence('Ordered', [db.Default, STRICT]),
};

const passes = () => (step(), true);
const Whole = db.defineConstraint({ name: 'Whole', isValid: passes });
const AsyncWhole = db.defineConstraint({ name: 'AsyncWhole', isValid: async () => passes() });
const Later = db.group('Later', { extends: [] });

/** These always pass. They are there for the work that they cause. */
export const CLASS_RULES: Record<ClassRule, () => unknown> = {
  'class rule': () => Whole(),
  'async class rule': () => AsyncWhole(),
  'class sequence': () => db.GroupSequence([db.Default, Later]),
};

const withLowerCaseKeys = (map: object) =>
  Object.fromEntries(Object.entries(map).map(([key, one]) => [key.toLowerCase(), one]));

const normalizer = <T>(name: string, change: (value: T) => T): Normalizer => ({
  name,
  normalize: (value) => (step(), change(value)),
});

const SAME = normalizer('same value', (value) => value);
const NORMALIZERS: Partial<Record<Shape['kind'], readonly Normalizer[]>> = {
  list: [SAME, normalizer('reversed', (list: unknown[]) => list.toReversed())],
  map: [SAME, ...Array(3).fill(normalizer('lower-case keys', withLowerCaseKeys))],
};

export const normalizersFor = ({ kind }: Shape) => NORMALIZERS[kind] ?? [SAME];

/** Gives input for the same type, so that the library must still read it. */
export const converterFor = (shape: Shape) => (input: unknown) => {
  step();
  if (shape.kind === 'scalar' || !isRecord(input)) return input;
  return shape.kind === 'map' ? withLowerCaseKeys(input) : { ...input };
};

/** Asks about the errors of every object, as a validator does before a lookup. */
export const CAREFUL_VALIDATOR = db.cascading({
  supports: () => true,
  validate(target: object, errors: db.Errors) {
    step();
    errors.hasFieldErrors(Object.keys(target)[0]);
  },
});
