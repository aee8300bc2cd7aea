import { containerCheck } from '../check/container-checks';
import type { Position } from '../positions/position';
import { reportAt, reportTooDeep, REQUIRED, UNKNOWN_FIELD } from '../read/binding-errors';
import { leavesHole, substituteFor } from '../read/elements';
import type { ReadPlanner, ReadSettings } from '../read/read-planner';
import { isRecord, isValue, type Read, type ValueReader } from '../read/reader';
import { getOwn, isPlainObject, setOwn } from '../reflection/properties';
import { Unbound, UnboundValues } from '../run/unbound';
import { hasObjectShape } from '../types/shapes';
import { type FieldType, type Infer, TypeToken } from '../types/token';
import type { TypeDef } from '../types/type-def';
import type { TypeOfKind, ValueType } from '../types/value-type';

/** The reader of the entry under a key, or `undefined` if the key is blocked. */
export type EntryReaders = (key: string) => ValueReader | undefined;

/** The readers of the entries of a map. */
export function entryReaders(position: Position, planner: ReadPlanner): EntryReaders {
  const readerAt = (entry: Position): ValueReader | undefined =>
    entry.isBlocked ? undefined : planner.readerAt(entry);
  const named = new Map(position.namedKeys.map((key) => [key, readerAt(position.element(key))]));
  const other = readerAt(position.element());
  return (key) => (named.has(key) ? named.get(key) : other);
}

/** Makes the reader for a map. */
export function mapReader(
  readerFor: EntryReaders,
  requiredKeys: readonly string[],
  { unknownFields, maxDepth }: ReadSettings,
): Read {
  return (input, run, depth) => {
    if (!isRecord(input)) return undefined;
    if (depth >= maxDepth) return reportTooDeep(run, maxDepth);
    const map: Record<string, unknown> = {};
    let hasHoles = false;
    for (const key of Object.keys(input)) {
      if (run.stopped) break;
      run.cursor.keys[depth] = key;
      const reader = readerFor(key);
      if (!reader) {
        const path = run.cursor.pathAt(depth + 1);
        UnboundValues.of(run).suppressed.add(path);
        if (unknownFields === 'reject') reportAt(run, path, UNKNOWN_FIELD, input[key]);
        continue;
      }
      let element = reader.read(input[key], run, depth + 1);
      if (!isValue(element)) {
        element = substituteFor(element, reader, input[key], run, depth + 1);
        hasHoles ||= leavesHole(run, element);
      }
      setOwn(map, key, element);
    }
    for (const key of requiredKeys) {
      if (getOwn(input, key) === undefined)
        reportAt(run, run.cursor.pathAt(depth).child(key), REQUIRED, undefined);
    }
    return hasHoles ? Unbound.incomplete(map) : map;
  };
}

const def: TypeDef<TypeOfKind<'map'>> = {
  name: () => 'Map',
  shapes: () => ['object'],
  fits: (kinds) => kinds.includes('map'),
  resembles: hasObjectShape,
  holds: isPlainObject,
  mismatch: () => ({ key: 'Object' }),
  inner: ({ element }) => [element],
  mapInner: (type, change) => ({ ...type, element: change(type.element) }),
  placeholder: () => ({}),
  reader: (position, planner) => ({
    read: mapReader(entryReaders(position, planner), position.requiredKeys, planner.settings),
    returnsUnbound: true,
  }),
  check({ element }, plan) {
    const check = plan(element);
    return check && containerCheck(check);
  },
};

/** The type that {@link mapOf} stands for. */
export function mapType(element: ValueType): ValueType {
  return { kind: 'map', element, nullable: false, def };
}

/**
 * An object with any keys, whose values all have one type.
 * @example
 * class Product { @Field(mapOf(BigDecimal)) prices?: Record<string, string>; }
 */
export function mapOf<const F extends FieldType>(type: F): TypeToken<Record<string, Infer<F>>> {
  return new TypeToken((resolve) => mapType(resolve(type)));
}
