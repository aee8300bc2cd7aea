import type { Normalizer } from '../model/declarations';
import type { FieldModel } from '../model/field-model';
import type { FieldPosition } from '../positions/position';
import { reportAt, WRONG_FORMAT } from '../read/binding-errors';
import { isValue, type ValueReader } from '../read/reader';
import { isThenable, markHandled } from '../reflection/promises';
import { setOwn } from '../reflection/properties';
import type { Run } from '../run/run';
import { Unbound } from '../run/unbound';
import { classesOf, describeType, isCompound, isContainer, isOfType } from '../types/queries';
import { typeOfValue } from '../types/shapes';
import type { ValueType } from '../types/value-type';
import { followCopies } from './copied-objects';
import { isSameField, type Survey, surveyOf } from './normalized-parts';

/** Whether the entry under these keys of nested maps is the app's own, and was not sent. */
type IsStored = (keys: readonly string[]) => boolean;
type Change = (value: unknown, isStored?: IsStored) => unknown;

/** Changes a list or a map in place, so that the empty elements left by errors stay recognizable. */
function forEachString(change: Change, type: ValueType): Change {
  if (type.kind === 'anyOf') {
    const changes = new Map(type.members.map((member) => [member, forEachString(change, member)]));
    return (value, isStored) => changes.get(typeOfValue(type, value))?.(value, isStored) ?? value;
  }
  if (!isContainer(type)) return (value) => (typeof value === 'string' ? change(value) : value);
  const inner = forEachString(change, type.element);
  return (container, isStored) => {
    if (Array.isArray(container)) {
      container.forEach((element, index) => (container[index] = inner(element)));
      return container;
    }
    const elements = (container ?? {}) as Record<string, unknown>;
    for (const key of Object.keys(elements)) {
      if (isStored?.([key])) continue;
      setOwn(elements, key, inner(elements[key], isStored && ((keys) => isStored([key, ...keys]))));
    }
    return container;
  };
}

function changeOf({ normalize, forStrings }: Normalizer, type: ValueType): Change {
  const change: Change = (value) => normalize(value as never);
  return forStrings ? forEachString(change, type) : change;
}

function storedEntriesAt({ baseline, cursor }: Run, depth: number): IsStored | undefined {
  const outer = baseline && cursor.keys.slice(0, depth);
  return outer && ((keys) => baseline.isUnchanged([...outer, ...keys]));
}

/** Walks a bound value. Only the outermost level of a recursive field walks all of it. */
function walkerAt(position: FieldPosition, run: Run, depth: number): (value: unknown) => Survey {
  const { field } = position;
  const isNested = run.cursor.keys.some(
    (key, index) => index < depth - 1 && typeof key === 'object' && isSameField(key, field),
  );
  return (value) => surveyOf(value, position, isNested ? 1 : Infinity, run);
}

/** Throws for a result that is the function's fault whatever was sent, such as a missing `return`. */
function assertLike(before: unknown, after: unknown, type: ValueType, owner: string): void {
  const isPromise = isThenable(after);
  if (isPromise) void markHandled(after);
  const isAlike =
    type.kind === 'anyOf'
      ? typeOfValue(type, after) !== type
      : typeof after === typeof before || (type.kind === 'json' && after !== undefined);
  if (after === null ? type.nullable : isAlike && !isPromise) return;
  const found = isPromise ? 'a promise' : after === null ? 'null' : typeof after;
  throw new TypeError(
    `${owner}: @Normalize must return ${describeType(type)}, but returned ${found}.`,
  );
}

/** Makes a field's reader also apply its `@Trim` and `@Normalize`. */
export function normalizingReader(reader: ValueReader, position: FieldPosition): ValueReader {
  const { field, label: owner } = position;
  const { type, read, readInto } = reader;
  const changes = field.normalizers.map((normalizer) => changeOf(normalizer, type));
  const stringChanges = changes.filter((_, index) => field.normalizers[index]?.forStrings);
  const holdsObjects = classesOf(type).length > 0;
  const mayChangeParts = isCompound(type) && stringChanges.length < changes.length;

  const normalize = (
    bound: unknown,
    input: unknown,
    run: Run,
    depth: number,
    isStored?: IsStored,
  ): unknown => {
    // The fast path has tested the nested objects as they were before the change.
    if (holdsObjects) run.passedFastPath = false;
    const walk = mayChangeParts ? walkerAt(position, run, depth) : undefined;
    const oldParts = walk?.(bound);
    let value = bound;
    for (const change of changes) {
      if (value === null) break;
      const before = value;
      try {
        value = change(before, isStored);
      } catch {
        // As with a converter, throwing says that the value is wrong: `new URL(value)` does.
        return refuse(field, input, run, depth);
      }
      assertLike(before, value, type, owner);
      // Some input can lead to NaN or an invalid date, which no constraint expects.
      if (value !== null && !isOfType(type, value)) return refuse(field, input, run, depth);
    }
    if (!walk || !oldParts) return value;
    const newParts = walk(value);
    // A default or a stored part may be of another type already, which is not the input's fault.
    for (const part of newParts.mistyped)
      if (!oldParts.mistyped.has(part)) return refuse(field, input, run, depth);
    followCopies(oldParts, newParts, value, field, run);
    return value;
  };
  const finish = (
    result: unknown,
    hasErrors: boolean,
    input: unknown,
    run: Run,
    depth: number,
    isStored?: IsStored,
  ): unknown => {
    if (!hasErrors)
      return isValue(result) ? normalize(result, input, run, depth, isStored) : result;
    // A function may count on the parts that failed to bind. The others are still validated.
    const rest = result instanceof Unbound ? result.container : result;
    for (const change of stringChanges) change(rest, isStored);
    return result;
  };

  return {
    ...reader,
    returnsUnbound: true,
    read(input, run, depth) {
      const { failures } = run;
      return finish(read(input, run, depth), run.failures > failures, input, run, depth);
    },
    ...(readInto && {
      readInto(input, target, run, depth) {
        const { failures } = run;
        const result = readInto(input, target, run, depth);
        const isStored = target && storedEntriesAt(run, depth);
        return finish(result, run.failures > failures, input, run, depth, isStored);
      },
    }),
  };
}

function refuse(field: FieldModel, input: unknown, run: Run, depth: number): Unbound {
  // Generated code moves the cursor only to fields that have parts.
  run.cursor.keys[depth - 1] = field;
  reportAt(run, run.cursor.pathAt(depth), WRONG_FORMAT, input);
  return Unbound.FAILED;
}
