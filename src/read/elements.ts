import type { Run } from '../run/run';
import { Unbound, UnboundValues } from '../run/unbound';
import { filesOfList } from '../types/single/uploaded-file';
import type { ValueType } from '../types/value-type';
import { NOT_NULL, reportAt, reportTooDeep, whyUnbound } from './binding-errors';
import { isValue, type Read, type ValueReader } from './reader';

/** An empty list, map or object of the type, or `undefined` for a single value. */
export function placeholderFor(type: ValueType): object | undefined {
  return type.def.placeholder?.(type);
}

/**
 * The substitute for an element that was `null` or failed to bind. An object that failed leaves an empty one,
 * so that its neighbours keep their indices and are still validated. A scalar leaves a hole.
 */
export function substituteFor(
  result: unknown,
  reader: ValueReader,
  input: unknown,
  run: Run,
  depth: number,
): unknown {
  const { failed, container } = whyUnbound(result, reader, input, run, depth);
  if (!failed && reader.type.nullable) return null;
  if (!failed) reportAt(run, run.cursor.pathAt(depth), NOT_NULL, input);
  if (container) return container;
  const placeholder = placeholderFor(reader.type);
  if (placeholder) UnboundValues.of(run).addPlaceholder(placeholder);
  return placeholder;
}

/** A container with a hole is not of its declared type, so it is not assigned to the target. */
export function leavesHole(run: Run, element: unknown): boolean {
  return element !== null && !run.unbound?.isPlaceholder(element);
}

/**
 * Reads the elements that `list` does not have yet. A generated reader hands over at the first
 * that fails, and passes its result, so that the element is not read twice.
 */
export function readRest(
  reader: ValueReader,
  input: readonly unknown[],
  list: unknown[],
  run: Run,
  depth: number,
  first?: { readonly result: unknown },
): unknown[] | Unbound {
  let hasHoles = false;
  for (let index = list.length; index < input.length && (first || !run.stopped); index++) {
    run.cursor.keys[depth] = index;
    let element = first ? first.result : reader.read(input[index], run, depth + 1);
    first = undefined;
    if (!isValue(element)) {
      element = substituteFor(element, reader, input[index], run, depth + 1);
      hasHoles ||= leavesHole(run, element);
    }
    list.push(element);
  }
  return hasHoles ? Unbound.incomplete(list) : list;
}

/** Makes the reader for a list. */
export function listReader(element: ValueReader, maxDepth: number): Read {
  return (input, run, depth) => {
    const elements = Array.isArray(input) ? input : filesOfList(input);
    // As in a form, a file input that was left empty counts as not sent.
    if (!elements || (elements !== input && elements.length === 0)) return undefined;
    if (depth >= maxDepth) return reportTooDeep(run, maxDepth);
    return readRest(element, elements, [], run, depth);
  };
}
