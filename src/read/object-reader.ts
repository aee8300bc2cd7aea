import type { FieldTable } from '../positions/position';
import { getOwn, tryGet } from '../reflection/properties';
import type { Run } from '../run/run';
import { Unbound, UnboundValues } from '../run/unbound';
import { typeOfValue } from '../types/shapes';
import { hasValue } from './bindable';
import {
  NOT_NULL,
  reportAt,
  reportMissing,
  reportTooDeep,
  REQUIRED,
  whyUnbound,
} from './binding-errors';
import { type FieldReader, isRecord, isValue, type Read, type ReadInto } from './reader';
import { callSetter, hasSetter } from './setters';
import { unshared } from './shared-defaults';
import type { KeyCheck } from './unknown-keys';

type Instance = Record<string, unknown>;

/** All that is needed to read one class. */
export interface ObjectReadPlan {
  readonly table: FieldTable;
  /** An instance with the class's defaults, unless the class is never constructed. */
  readonly sample: object | undefined;
  readonly fields: readonly FieldReader[];
  /** The properties that have a setter. */
  readonly setters: ReadonlySet<string>;
  readonly checkKeys: KeyCheck | undefined;
  /** The keys that `checkKeys` must see even if every field was sent. `undefined` stands for any. */
  readonly notedKeys: readonly string[] | undefined;
  readonly maxDepth: number;
}

/** Handles a field that gets no value: it was not sent, was `null`, or failed to convert. */
export function handleUnbound(
  result: unknown,
  { field, reader, required }: FieldReader,
  input: unknown,
  target: Instance,
  run: Run,
  depth: number,
  keepsOld = false,
): void {
  const { property } = field;
  run.cursor.keys[depth] = field;
  let reason = whyUnbound(result, reader, input, run, depth + 1);
  if (!reason.failed && field.ignoresNull && !required) return;
  if (!reason.failed && input !== undefined && reader.type.nullable && !field.ignoresNull) {
    if (hasSetter(target, property)) callSetter(null, field, input, target, run, depth);
    else target[property] = null;
    return;
  }
  if (!reason.failed && required === 'byDefault') {
    if (!hasValue(target, property)) return reportMissing(run, depth + 1, input);
    if (input === undefined) return;
  } else if (!reason.failed && (required || field.partial)) {
    reportAt(run, run.cursor.pathAt(depth + 1), required ? REQUIRED : NOT_NULL, input);
    reason = Unbound.FAILED;
  }
  if (!reason.failed && !hasValue(target, property)) return;
  UnboundValues.of(run).addField(target, property, reason);
  // Clear the default, or it could be mistaken for the client's value. Setters are not called.
  if (
    reason.failed &&
    !keepsOld &&
    Object.getOwnPropertyDescriptor(target, property)?.value !== undefined
  )
    target[property] = undefined;
}

/** A new instance of the plan's class. */
export function construct({ table }: ObjectReadPlan): object {
  return new (table.owner as new () => object)();
}

function readFields(
  plan: ObjectReadPlan,
  input: unknown,
  existing: object | undefined,
  run: Run,
  depth: number,
): object | undefined {
  if (!isRecord(input)) return undefined;
  if (depth >= plan.maxDepth) return reportTooDeep(run, plan.maxDepth);
  run.passedFastPath = false;
  const target = (existing ?? construct(plan)) as Instance;
  const hasSetters = plan.setters.size > 0;
  for (const entry of plan.fields) {
    const { field, reader, required } = entry;
    const given = getOwn(input, field.wireName);
    const sent = given === null && field.ignoresNull ? undefined : given;
    if (sent === undefined && !required) continue;
    run.cursor.keys[depth] = field;
    const old = existing && tryGet(existing, field.property);
    const oldType = typeOfValue(reader.type, old);
    const merges = reader.readInto && oldType.kind === 'object' && old instanceof oldType.class;
    const value = merges
      ? reader.readInto(sent, unshared(old, target), run, depth + 1)
      : reader.read(sent, run, depth + 1);
    if (existing) run.unbound?.fieldsOf(target)?.delete(field.property);
    if (!isValue(value))
      handleUnbound(value, entry, sent, target, run, depth, existing !== undefined);
    else if (
      existing
        ? hasSetter(existing, field.property)
        : hasSetters && plan.setters.has(field.property)
    )
      callSetter(value, field, sent, target, run, depth);
    else target[field.property] = value;
  }
  plan.checkKeys?.(input, run, depth);
  return target;
}

/** Makes the readers for a class. */
export function objectReader(plan: ObjectReadPlan): { read: Read; readInto: ReadInto } {
  return {
    read: (input, run, depth) => readFields(plan, input, undefined, run, depth),
    readInto: (input, target, run, depth) => readFields(plan, input, target, run, depth),
  };
}
