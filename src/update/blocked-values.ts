import type { Wording } from '../messages/resolvable';
import { nameOfKey } from '../paths/path-keys';
import { reportAt } from '../read/binding-errors';
import type { ValueReader } from '../read/reader';
import { tryGet } from '../reflection/properties';
import type { Run } from '../run/run';
import { isSameData } from './same-data';
import { StoredPosition } from './stored-position';
import { Update } from './update';

/** The wording for a patch that would change a value which the field lists block. */
export const NOT_REPLACEABLE: Wording = { code: 'notReplaceable' };

const isObject = (value: unknown): value is object => typeof value === 'object' && value !== null;
const isMissing = (value: unknown): boolean => value === undefined || value === null;

/** Whether a value is, or holds, one that the field lists keep clients from changing. */
export function holdsBlocked(value: unknown, position: StoredPosition): boolean {
  if (isMissing(value) || !position.mayHoldBlocked) return false;
  const at = position.narrow(value);
  if (position.isBlocked || at.isBlocked) return true;
  // A listed path has an end, so this also ends in a value that has a cycle.
  return at.partsOf(value)?.some(([, part, inner]) => holdsBlocked(part, inner)) ?? false;
}

/**
 * Whether a new value has come by a blocked one through another key of a map: with `prices[eur]`
 * blocked, a client sends `EUR` and a normalizer lower-cases it. Other blocked values in a new
 * object are the app's own, as in any request. So are `defaults`, which may stand in its place.
 */
export function gainsBlocked(
  value: unknown,
  position: StoredPosition,
  defaults: readonly unknown[] = [],
): boolean {
  if (isMissing(value) || !position.mayHoldBlocked) return false;
  const at = position.narrow(value);
  if (position.isBlocked || at.isBlocked)
    return at.dependsOnKey && !defaults.some((one) => isSameData(one, value));
  const parts = at.partsOf(value) ?? [];
  const holders = parts.length > 0 ? [...defaults, at.defaultsOf(value)].filter(isObject) : [];
  return parts.some(([key, part, inner]) => {
    if (isMissing(part) || !inner.mayHoldBlocked) return false;
    const partDefaults = holders.map((holder) => tryGet(holder, `${nameOfKey(key)}`));
    return gainsBlocked(part, inner, partDefaults);
  });
}

type Place = Pick<ValueReader, 'type' | 'filter'>;

const positions = new WeakMap<Place, StoredPosition>();

/** The position of the values that a reader reads. */
export function positionOf(reader: Place): StoredPosition {
  let position = positions.get(reader);
  if (!position) positions.set(reader, (position = new StoredPosition(reader.type, reader.filter)));
  return position;
}

/** Records that the input replaces a stored value, or refuses it if a blocked value would be lost. */
export function tryReplace(
  reader: Place,
  input: unknown,
  stored: unknown,
  run: Run,
  depth: number,
): boolean {
  const isRefused = holdsBlocked(stored, positionOf(reader));
  if (!isRefused) Update.of(run).markSent(run.cursor.keys, depth);
  else if (!run.stopped) reportAt(run, run.cursor.pathAt(depth), NOT_REPLACEABLE, input);
  return !isRefused;
}
