import { Bindings, generate } from '../codegen/generate';
import type { ValueType } from '../declare/value-type';
import { getOwn, setOwn } from '../reflection/properties';
import type { Run } from '../run/run';
import { Unbound, UnboundValues } from '../run/unbound';
import {
  NOT_NULL,
  reportAt,
  reportTooDeep,
  REQUIRED,
  UNKNOWN_FIELD,
  whyUnbound,
} from './binding-errors';
import { isRecord, isValue, isValueSource, type Read, type ValueReader } from './reader';
import { needsCursor } from './single-reader';

/** An empty list, map or object of the type, or `undefined` for a single value. */
export function placeholderFor(type: ValueType): object | undefined {
  return type.def.placeholder?.(type);
}

/**
 * The substitute for an element that was `null` or failed to bind. An object that failed leaves an empty one,
 * so that its neighbours keep their indices and are still validated. A scalar leaves a hole.
 */
function substituteFor(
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
function leavesHole(run: Run, element: unknown): boolean {
  return element !== null && !run.unbound?.isPlaceholder(element);
}

/**
 * Reads the elements that `list` does not have yet. A generated reader hands over at the first
 * that fails, and passes its result, so that the element is not read twice.
 */
function readRest(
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
export function listReader(reader: ValueReader, maxDepth: number, codegen: boolean): Read {
  const plain: Read = (input, run, depth) => {
    if (!Array.isArray(input)) return undefined;
    if (depth >= maxDepth) return reportTooDeep(run, maxDepth);
    return readRest(reader, input, [], run, depth);
  };
  if (!codegen) return plain;
  const bindings = new Bindings({ reader, read: reader.read, plain, readRest });
  // An object's reader is too long for V8 to inline, so the loop gets a copy of its source.
  // Flags are compared with `true`, which takes one step where testing for truth takes several.
  const readElement = reader.source?.(bindings) ?? 'result = read(input, run, depth);';
  return generate(
    bindings.values,
    `function readList(inputs, run, outer) {
      if (!Array.isArray(inputs) || outer >= ${maxDepth}) return plain(inputs, run, outer);
      const list = new Array(inputs.length);
      const depth = outer + 1;
      const { keys } = run.cursor;
      for (let index = 0; index < inputs.length; index++) {
        if (run.stopped === true) return list.slice(0, index);
        ${needsCursor(reader.type) ? 'keys[outer] = index;' : ''}
        const input = inputs[index];
        let result;
        ${readElement}
        if (!${isValueSource(reader, 'result', bindings)}) {
          return readRest(reader, inputs, list.slice(0, index), run, outer, { result });
        }
        list[index] = result;
      }
      return list;
    }`,
  );
}

/** Makes the reader for a map. `readerFor` gives `undefined` for a key that is blocked. */
export function mapReader(
  readerFor: (key: string) => ValueReader | undefined,
  requiredKeys: readonly string[],
  rejectsBlocked: boolean,
  maxDepth: number,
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
        if (rejectsBlocked) reportAt(run, path, UNKNOWN_FIELD, input[key]);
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
