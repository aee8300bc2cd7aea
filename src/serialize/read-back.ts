import { isDtoClass } from '../model/class-model';
import type { ModelView } from '../model/model-view';
import type { Class } from '../reflection/classes';
import { getOwn, restoreProperty } from '../reflection/properties';
import { singleReaderOf } from '../types/date-format';
import { tryParse } from '../types/parsed-values';
import { isCompound, memberForTag, nameOfType } from '../types/queries';
import { memberOfShape, shapeOfInput } from '../types/shapes';
import { UNKNOWN } from '../types/unknown';
import { byKind, type CompoundKind, type KindTable, type ValueType } from '../types/value-type';
import { instanceWithDefaults } from './written-fields';

type Instance = Record<string, unknown>;

/** Stands in written data for a value that needs no reading back. */
export class Finished {
  constructor(readonly value: unknown) {}
}

const AS_WRITTEN = { strict: false, trimStrings: false };

function instanceOf(
  owner: Class,
  tag: string | undefined,
  data: unknown,
  view: ModelView,
): Instance {
  const instance = instanceWithDefaults(owner);
  for (const { property, wireName, type } of view(owner, tag).fields.values())
    restoreProperty(instance, property, readBack(type, getOwn(data, wireName), view));
  return instance;
}

const COMPOUND: KindTable<[data: unknown, view: ModelView], unknown, CompoundKind> = {
  // A class without fields has been written by its `toJSON`, and has no rules.
  object: (type, data, view) =>
    isDtoClass(type.class) ? instanceOf(type.class, undefined, data, view) : data,
  oneOf: ({ tag, members }, data, view) =>
    instanceOf(memberForTag(members, getOwn(data, tag)) as Class, tag, data, view),
  list: ({ element }, data, view) => (data as unknown[]).map((one) => readBack(element, one, view)),
  map: ({ element }, data, view) =>
    Object.fromEntries(
      Object.entries(data as object).map(([key, one]) => [key, readBack(element, one, view)]),
    ),
  anyOf: (type, data, view) =>
    readBack(memberOfShape(type, shapeOfInput(data)) ?? UNKNOWN, data, view),
  parsed(type, data, view) {
    const parsed = tryParse(type, readBack(type.from, data, view));
    if (parsed !== undefined) return parsed;
    throw new TypeError(`the parse of ${nameOfType(type)} refuses what its write has given`);
  },
  json: (_, data) => data,
  unknown: (_, data) => data,
};

/**
 * The value that written data stands for. Unlike binding, this takes the data on trust, fills
 * read-only fields too, and lets no normalizer or setter change a value.
 */
export function readBack(type: ValueType, data: unknown, view: ModelView): unknown {
  if (data instanceof Finished) return data.value;
  if (data === undefined || (data === null && type.nullable)) return data;
  return isCompound(type)
    ? byKind(COMPOUND, type, data, view)
    : (singleReaderOf(type, AS_WRITTEN)(data) ?? data);
}
