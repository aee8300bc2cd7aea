import type { ErrorDetail } from '../errors/object-error';
import { CLASS_RANK } from '../errors/source-order';
import { modelOf } from '../model/class-model';
import { nameOfKey, type PathKey } from '../paths/path-keys';
import type { ValueNode } from '../paths/value-node';
import type { Run } from '../run/run';
import { classOfValue } from '../types/queries';

/** The object or the field whose rules were running when they reported this error. */
function keysOfRule({ path, anchor = path, rank = 0 }: ErrorDetail): readonly PathKey[] {
  const { keys } = anchor;
  if (rank >= CLASS_RANK) return keys;
  return keys.slice(0, keys.findLastIndex((key) => typeof key === 'object') + 1);
}

/** Whether a check reaches `key` first. The keys of a map have no declared order. */
function comesBefore(key: PathKey | undefined, other: PathKey): boolean {
  if (typeof key === 'object' && typeof other === 'object') return key.order < other.order;
  return typeof key === 'number' && typeof other === 'number' && key < other;
}

function hasClassRules({ path, value }: ValueNode): boolean {
  const type = classOfValue(path.type, value);
  return type !== undefined && modelOf(type).constraints.length > 0;
}

/**
 * Whether all rules for a value had run when the error limit stopped the work. That is known only
 * if the constraints were checked in one pass, and nothing else was still to come.
 */
function wasCheckedBeforeLimit(run: Run, node: ValueNode): boolean {
  const { stoppedAt } = run.errors;
  if (stoppedAt?.origin !== 'constraint' || run.queue) return false;
  const { keys } = node.path;
  const stop = keysOfRule(stoppedAt);
  const fork = stop.findIndex((key, depth) => nameOfKey(key) !== nameOfKey(keys[depth]));
  if (fork === -1 || !comesBefore(keys[fork], stop[fork] as PathKey)) return false;
  // The class-level rules of the objects around both had yet to run, and may blame any field.
  let outermost = node;
  for (let holder = node.parent; holder; holder = holder.parent) {
    if (holder.path.depth <= fork && hasClassRules(holder)) return false;
    outermost = holder;
  }
  return outermost.path.depth === 0;
}

/** Whether rules were left out for a field, or for any, which must then not pass for a valid one. */
export function isUnchecked(
  run: Run,
  field: string | undefined,
  view: { locate(field: string): ValueNode },
): boolean {
  if (run.errorCount === 0) return false;
  const { errors } = run;
  if (field === undefined || !(errors.truncated || errors.hasTooLong)) return errors.truncated;
  // `items[0].na*` asks about several fields, all of them within `items[0]`.
  const end = Math.max(field.lastIndexOf('.'), field.lastIndexOf(']') + 1);
  const node = view.locate(field.endsWith('*') ? field.slice(0, end) : field);
  if (errors.tooLongAround(node.path)?.detail.hasUncheckedElements) return true;
  return errors.truncated && !wasCheckedBeforeLimit(run, node);
}
