import { modelOf } from '../model/class-model';
import { hasExternalModel } from '../model/external-fields';
import { holdsType } from '../model/reachable';
import { nameOfKey, type PathKey } from '../paths/path-keys';
import type { Position } from '../positions/position';
import { reportAt } from '../read/binding-errors';
import { hasSetter } from '../read/setters';
import type { Class } from '../reflection/classes';
import { hasOnlySetter } from '../reflection/properties';
import type { Run } from '../run/run';
import { tryWrite } from '../types/parsed-values';
import { canHoldObjects, classOfValue } from '../types/queries';
import type { ValueType } from '../types/value-type';
import { tryCreate } from '../values/copy';
import { isSameData } from '../values/same-data';
import { gainsBlocked, holdsBlocked, isProtected, NOT_REPLACEABLE } from './blocked-values';
import { type Part, partsOf } from './stored-parts';
import { type Changes, Update } from './update';

/** Compares a patched object with the stored one. */
class Comparison {
  readonly #run: Run;
  readonly #update: Update;
  /** The stored objects around the current one, each followed by what it is compared to. */
  readonly #open: unknown[] = [];
  #hasRefused = false;
  /** Whether it has found a change that the patch did not send. */
  hasFound = false;

  constructor(run: Run) {
    this.#run = run;
    this.#update = Update.of(run);
  }

  /** `changes` is what the patch has sent for this value. */
  compare(
    before: unknown,
    after: unknown,
    position: Position,
    changes: Changes | undefined,
    depth: number,
  ): void {
    if (changes?.data.replacedBy) {
      if (holdsBlocked(before, position) || gainsBlocked(after, position)) this.#refuse(depth);
      return;
    }
    if (Object.is(before, after) || this.#isOpen(before, after)) return;
    const at = position.narrow(after);
    const oldParts = isAlike(before, after, position) ? partsOf(before, at) : undefined;
    const newParts = oldParts && partsOf(after, at);
    if (oldParts && newParts) {
      this.#open.push(before, after);
      this.#compareParts(oldParts, newParts, after as object, changes, depth);
      this.#open.length -= 2;
    } else if (!isSameValue(at.type, before, after)) {
      this.hasFound = true;
      if (isProtected(at) || holdsBlocked(before, position) || gainsBlocked(after, position))
        this.#refuse(depth);
      else this.#update.markChanged(this.#run.cursor.keys.slice(0, depth));
    }
  }

  /** Whether a cycle has led back to two objects that are being compared. */
  #isOpen(before: unknown, after: unknown): boolean {
    const open = this.#open;
    for (let index = 0; index < open.length; index += 2)
      if (open[index] === before && open[index + 1] === after) return true;
    return false;
  }

  #compareParts(
    oldParts: readonly Part[],
    newParts: readonly Part[],
    holder: object,
    changes: Changes | undefined,
    depth: number,
  ): void {
    const visit = (key: PathKey, before: unknown, after: unknown, at: Position): void => {
      this.#run.cursor.keys[depth] = key;
      const value = after === undefined ? this.#givenToSetter(holder, key) : after;
      this.compare(before, value, at, changes?.child(key), depth + 1);
    };
    // Most parts are in the same order in both, and need no look-up.
    let same = 0;
    for (const [key, after, at] of newParts) {
      const old = oldParts[same];
      if (old?.[0] !== key) break;
      if (!this.#hasFailed(holder, key, after)) visit(key, old[1], after, at);
      same++;
    }
    if (same === oldParts.length && same === newParts.length) return;
    const left = new Map(oldParts.slice(same).map((part) => [nameOfKey(part[0]), part]));
    for (const [key, after, at] of newParts.slice(same)) {
      const before = left.get(nameOfKey(key))?.[1];
      left.delete(nameOfKey(key));
      if (!this.#hasFailed(holder, key, after)) visit(key, before, after, at);
    }
    for (const [key, before, at] of left.values()) visit(key, before, undefined, at);
  }

  /** The value of a field that has a setter and no getter. */
  #givenToSetter(holder: object, key: PathKey): unknown {
    const isHidden = typeof key === 'object' && hasOnlySetter(holder, key.property);
    return isHidden ? this.#run.setterValues?.get(holder, key.property) : undefined;
  }

  /** A part that failed to bind has its error, and has been emptied for that reason. */
  #hasFailed(holder: object, key: PathKey, value: unknown): boolean {
    const { unbound, failures } = this.#run;
    if (typeof key === 'object')
      return unbound?.fieldsOf(holder)?.get(key.property)?.failed === true;
    return failures > 0 && (value === undefined || unbound?.isPlaceholder(value) === true);
  }

  /** The first is enough, since the client cannot tell which of its values has led to it. */
  #refuse(depth: number): void {
    if (this.#hasRefused) return;
    this.#hasRefused = true;
    const { cursor } = this.#run;
    const isEntry = typeof cursor.keys[depth - 1] === 'string';
    const path = this.#update.shownPath(cursor.pathAt(isEntry ? depth - 1 : depth));
    reportAt(this.#run, path, NOT_REPLACEABLE, undefined);
  }
}

/** Each copy of a row parses its values anew, so those are compared by what `write` gives. */
function isSameValue(type: ValueType, a: unknown, b: unknown): boolean {
  const written = type.kind === 'parsed' ? tryWrite(type, a) : undefined;
  return type.kind === 'parsed' && written !== undefined
    ? isSameData(written, tryWrite(type, b))
    : isSameData(a, b);
}

/** Whether two values can be compared part by part. A list of another length has been replaced. */
function isAlike(before: unknown, after: unknown, position: Position): boolean {
  const at = position.narrow(after);
  if (position.narrow(before) !== at) return false;
  if (Array.isArray(before)) return Array.isArray(after) && before.length === after.length;
  return at.type.kind !== 'oneOf' || classOfValue(at.type, before) === classOfValue(at.type, after);
}

/**
 * An object that passes a check is not checked again in a second place, and a forgiven error counts
 * as a pass. So after `this.shipping = this.billing` in a setter, nothing in `billing` is forgiven.
 */
function markSharedObjects(target: unknown, root: Position, update: Update): void {
  const firstPaths = new Map<unknown, readonly PathKey[]>();
  const ancestors = new Set<unknown>();
  const visit = (value: object, position: Position, keys: readonly PathKey[]): void => {
    if (ancestors.has(value) || update.changes.find(keys)?.data.replacedBy === 'client') return;
    const first = firstPaths.get(value);
    if (first) {
      if (update.isUnchanged(first) && update.isUnchanged(keys)) return;
      update.markShared(first);
      return update.markShared(keys);
    }
    const at = position.narrow(value);
    const parts = canHoldObjects(at.type) ? partsOf(value, at) : undefined;
    if (!parts) return;
    firstPaths.set(value, keys);
    ancestors.add(value);
    for (const [key, part, inner] of parts)
      if (typeof part === 'object' && part !== null) visit(part, inner, [...keys, key]);
    ancestors.delete(value);
  };
  if (typeof target === 'object' && target !== null) visit(target, root, []);
}

/** Whether binding a type can run code of the app's that changes values. */
export function hasChangingCode(root: ValueType): boolean {
  const changes = (owner: Class): boolean => {
    const sample = tryCreate(owner) ?? (owner.prototype as object);
    return (
      hasExternalModel(owner) ||
      [...modelOf(owner).fields.values()].some(
        ({ property, normalizers }) =>
          normalizers.some(({ forStrings }) => !forStrings) || hasSetter(sample, property),
      )
    );
  };
  return holdsType(root, (type) => type.def.classes?.(type).some(changes) ?? false);
}

/**
 * Records what a patch has changed besides what it has sent, and refuses it if that is blocked. A
 * normalizer may move `EUR` to `eur`, and a setter may assign another field. What the app's code
 * does cannot be foreseen, so the result is compared with the stored object.
 */
export function findSideEffects(result: unknown, root: Position, run: Run): void {
  const update = Update.of(run);
  if (!update.mayHaveSideEffects) return;
  const comparison = new Comparison(run);
  comparison.compare(update.copyStored(), result, root, update.changes, 0);
  if (comparison.hasFound) markSharedObjects(result, root, update);
}
