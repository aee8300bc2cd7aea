import { getOrSet } from '../cache/get-or-set';
import type { Wording } from '../messages/resolvable';
import type { FieldModel } from '../model/field-model';
import { holdsField } from '../model/reachable';
import { nameOfKey } from '../paths/path-keys';
import type { Position } from '../positions/position';
import { reportAt } from '../read/binding-errors';
import type { Class } from '../reflection/classes';
import { isObject, tryGet } from '../reflection/properties';
import type { Run } from '../run/run';
import { tryWrite } from '../types/parsed-values';
import { classOfValue } from '../types/queries';
import { tryCreate } from '../values/copy';
import { isSameData } from '../values/same-data';
import { copyStored } from './stored-copy';
import { partsOf } from './stored-parts';
import { Update } from './update';

/** The wording for a patch that would change a value which the field lists block. */
export const NOT_REPLACEABLE: Wording = { code: 'notReplaceable' };

const isMissing = (value: unknown): boolean => value === undefined || value === null;

const closedBeneath = new WeakMap<Position, boolean>();

/** Whether a field list or a `readOnly` function keeps this client from changing the value here. */
export function isProtected({ isBlocked, field }: Position): boolean {
  return isBlocked || field?.closedBy === 'function';
}

function mayHoldProtected(position: Position): boolean {
  const isClosed = ({ closedBy }: FieldModel): boolean => closedBy === 'function';
  return (
    position.mayHoldBlocked ||
    isProtected(position) ||
    getOrSet(closedBeneath, position, () => holdsField(position.type, isClosed, position.view))
  );
}

/** Whether a value is, or holds, one that this client may not change. */
export function holdsBlocked(
  value: unknown,
  position: Position,
  seen?: Map<Position, Set<unknown>>,
): boolean {
  if (isMissing(value) || !mayHoldProtected(position)) return false;
  const at = position.narrow(value);
  if (isProtected(at)) return true;
  // A stored value may have a cycle.
  const visited = seen ?? new Map<Position, Set<unknown>>();
  const here = getOrSet(visited, position, () => new Set());
  if (here.has(value)) return false;
  here.add(value);
  if (at.type.kind === 'parsed') {
    // Its fields are those of what `write` gives. A row's value that was not parsed has them itself.
    const { from } = at.type;
    const written = copyStored(tryWrite(at.type, value) ?? value, from, at.view);
    return holdsBlocked(written, at.withType(from, undefined), visited);
  }
  return (
    partsOf(value, position)?.some(([, part, inner]) => holdsBlocked(part, inner, visited)) ?? false
  );
}

const samples = new WeakMap<Class, { readonly instance: object | undefined }>();

/** A new instance of the class of an object. `undefined` for a list or a map. */
function defaultsOf(value: unknown, { type }: Position): object | undefined {
  const owner = classOfValue(type, value);
  return owner && getOrSet(samples, owner, () => ({ instance: tryCreate(owner) })).instance;
}

/**
 * Whether a new value has come by a blocked one through another key of a map: with `prices[eur]`
 * blocked, a client sends `EUR` and a normalizer lower-cases it. Other blocked values in a new
 * object are the app's own, as in any request. So are `defaults`, which may stand in its place.
 */
export function gainsBlocked(
  value: unknown,
  position: Position,
  defaults: readonly unknown[] = [],
): boolean {
  if (isMissing(value) || !position.mayHoldBlocked) return false;
  const at = position.narrow(value);
  if (at.isBlocked) return at.dependsOnKey && !defaults.some((one) => isSameData(one, value));
  const parts = partsOf(value, at) ?? [];
  const holders = parts.length > 0 ? [...defaults, defaultsOf(value, at)].filter(isObject) : [];
  return parts.some(([key, part, inner]) => {
    if (isMissing(part) || !inner.mayHoldBlocked) return false;
    const partDefaults = holders.map((holder) => tryGet(holder, `${nameOfKey(key)}`));
    return gainsBlocked(part, inner, partDefaults);
  });
}

/** Records that the input replaces a stored value, or refuses it if a blocked value would be lost. */
export function tryReplace(
  position: Position,
  input: unknown,
  stored: unknown,
  run: Run,
  depth: number,
): boolean {
  const isRefused = holdsBlocked(stored, position);
  if (!isRefused) Update.of(run).markSent(run.cursor.keys, depth);
  else if (!run.stopped) reportAt(run, run.cursor.pathAt(depth), NOT_REPLACEABLE, input);
  return !isRefused;
}
