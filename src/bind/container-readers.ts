import { Bindings, generate } from '../codegen/generate';
import { getOwn, setOwn } from '../declare/class';
import type { ValueType } from '../declare/value-type';
import { type Marks, PLACEHOLDER, type Run } from '../errors/run';
import {
  NOT_NULL,
  reportAt,
  reportTooDeep,
  REQUIRED,
  settle,
  UNKNOWN_FIELD,
} from './binding-errors';
import { needsPath } from './object-reader';
import { isRecord, type Reader, type Slot } from './reader';

/** An empty value of a type that has parts. */
export function placeholderFor(type: ValueType): object | undefined {
  if (type.kind === 'list') return [];
  if (type.kind === 'map' || type.kind === 'oneOf') return {};
  return type.kind === 'object'
    ? (Object.create(type.class.prototype as object) as object)
    : undefined;
}

/**
 * What stands for an element that has no value to take. An object that failed leaves an empty one,
 * so that its neighbours keep their indices and are still validated. A scalar leaves a hole.
 */
function settleElement(slot: Slot, input: unknown, run: Run, depth: number): unknown {
  const outcome = settle(slot, input, run, depth);
  if (outcome === null && slot.type.nullable) return null;
  if (outcome === null) reportAt(run, run.placeAt(depth), NOT_NULL, input);
  const placeholder = outcome?.remains ? undefined : placeholderFor(slot.type);
  if (placeholder) (run.marks ??= new Map<object, Marks>()).set(placeholder, PLACEHOLDER);
  return outcome?.remains ?? placeholder;
}

/** A container with holes is not of its declared type, so it is kept from the target. */
function withHoles(container: object, run: Run): undefined {
  run.outcome = { remains: container };
  return undefined;
}

function leavesHole(run: Run, element: unknown): boolean {
  return element !== null && !run.isPlaceholder(element);
}

/** Reads the elements from `start` on. A generated reader comes here at the first that fails. */
function readRest(
  slot: Slot,
  input: readonly unknown[],
  list: unknown[],
  start: number,
  run: Run,
  depth: number,
  startFailed: boolean,
): unknown[] | undefined {
  let hasHoles = false;
  list.length = start;
  for (let index = start; index < input.length; index++) {
    // The element that has stopped the run is still settled, or its outcome would pass to the list.
    const hasFailed = startFailed && index === start;
    if (run.stopped && !hasFailed) break;
    run.path[depth] = index;
    let element = hasFailed ? undefined : slot.read(input[index], run, depth + 1);
    if (element === undefined) {
      element = settleElement(slot, input[index], run, depth + 1);
      hasHoles ||= leavesHole(run, element);
    }
    list.push(element);
  }
  return hasHoles ? withHoles(list, run) : list;
}

/** Makes the reader for a list. */
export function listReader(slot: Slot, maxDepth: number, codegen: boolean): Reader {
  const plain: Reader = (input, run, depth) => {
    if (!Array.isArray(input)) return undefined;
    if (depth >= maxDepth) return reportTooDeep(run, maxDepth);
    return readRest(slot, input, [], 0, run, depth, false);
  };
  if (!codegen) return plain;
  const bindings = new Bindings({ slot, read: slot.read, plain, readRest });
  // An object's reader is too long for V8 to inline, so the loop gets a copy of its source.
  const readElement = slot.source?.(bindings) ?? 'result = read(input, run, depth);';
  return generate(
    bindings.values,
    `function readList(inputs, run, outer) {
      if (!Array.isArray(inputs) || outer >= ${maxDepth}) return plain(inputs, run, outer);
      const list = new Array(inputs.length);
      const depth = outer + 1;
      for (let index = 0; index < inputs.length; index++) {
        if (run.stopped) return readRest(slot, inputs, list, index, run, outer, false);
        ${needsPath(slot) ? 'run.path[outer] = index;' : ''}
        const input = inputs[index];
        let result;
        ${readElement}
        if (result === undefined) return readRest(slot, inputs, list, index, run, outer, true);
        list[index] = result;
      }
      return list;
    }`,
  );
}

/** Makes the reader for a map. `slotFor` gives no slot for a key that is blocked. */
export function mapReader(
  slotFor: (key: string) => Slot | undefined,
  requiredKeys: readonly string[],
  rejectsBlocked: boolean,
  maxDepth: number,
): Reader {
  return (input, run, depth) => {
    if (!isRecord(input)) return undefined;
    if (depth >= maxDepth) return reportTooDeep(run, maxDepth);
    const map: Record<string, unknown> = {};
    let hasHoles = false;
    for (const key of Object.keys(input)) {
      if (run.stopped) break;
      run.path[depth] = key;
      const slot = slotFor(key);
      if (!slot) {
        const place = run.placeAt(depth + 1);
        (run.suppressed ??= new Set()).add(place.field);
        if (rejectsBlocked) reportAt(run, place, UNKNOWN_FIELD, input[key]);
        continue;
      }
      let element = slot.read(input[key], run, depth + 1);
      if (element === undefined) {
        element = settleElement(slot, input[key], run, depth + 1);
        hasHoles ||= leavesHole(run, element);
      }
      setOwn(map, key, element);
    }
    for (const key of requiredKeys) {
      if (getOwn(input, key) === undefined)
        reportAt(run, run.placeAt(depth).child(key), REQUIRED, undefined);
    }
    return hasHoles ? withHoles(map, run) : map;
  };
}
