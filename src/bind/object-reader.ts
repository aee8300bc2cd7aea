import { access, generate } from '../codegen/generate';
import { getOwn } from '../declare/class';
import type { Failure, Marks, Run } from '../errors/run';
import { FAILED, NOT_NULL, reportAt, reportTooDeep, REQUIRED, settle } from './binding-errors';
import { type FieldSlot, isRecord, type Reader, type Slot } from './reader';
import type { KeyCheck } from './unknown-keys';

type Instance = Record<string, unknown>;

/** All that is needed to read one class. */
export interface ObjectPlan {
  readonly type: new () => object;
  readonly fields: readonly FieldSlot[];
  readonly checkKeys: KeyCheck | undefined;
  /** Whether other keys matter even when every field was sent. */
  readonly checksEveryKey: boolean;
  readonly maxDepth: number;
}

function mark(run: Run, target: object, property: string, outcome: Failure | null): void {
  const all = (run.marks ??= new Map<object, Marks>());
  all.set(target, (all.get(target) ?? (new Map() as Marks)).set(property, outcome));
}

/** Deals with a field that has no value to take: it was not sent, is null, or failed. */
function settleField(
  { field, slot, required }: FieldSlot,
  input: unknown,
  target: Instance,
  run: Run,
  depth: number,
  keepsOld = false,
): void {
  const { property } = field;
  run.path[depth] = field;
  let outcome = settle(slot, input, run, depth + 1);
  if (outcome === null && input !== undefined && slot.type.nullable) {
    target[property] = null;
    return;
  }
  if (outcome === null && (required || field.partial)) {
    reportAt(run, run.placeAt(depth + 1), required ? REQUIRED : NOT_NULL, input);
    outcome = FAILED;
  }
  if (outcome === null && target[property] === undefined) return;
  mark(run, target, property, outcome);
  // A default must not pass for what the client sent. A setter is not handed `undefined`.
  if (outcome && !keepsOld && getOwn(target, property) !== undefined) target[property] = undefined;
}

function readFields(
  plan: ObjectPlan,
  input: unknown,
  existing: object | undefined,
  run: Run,
  depth: number,
): object | undefined {
  if (!isRecord(input)) return undefined;
  if (depth >= plan.maxDepth) return reportTooDeep(run, plan.maxDepth);
  const target = (existing ?? new plan.type()) as Instance;
  for (const entry of plan.fields) {
    const { field, slot, required } = entry;
    const sent = getOwn(input, field.wireName);
    if (sent === undefined && !required) continue;
    run.path[depth] = field;
    const old = existing && target[field.property];
    const merges = slot.readInto && slot.type.kind === 'object' && old instanceof slot.type.class;
    const value = merges
      ? slot.readInto(sent, old, run, depth + 1)
      : slot.read(sent, run, depth + 1);
    if (existing) run.marks?.get(target)?.delete(field.property);
    if (value !== undefined) target[field.property] = value;
    else settleField(entry, sent, target, run, depth, existing !== undefined);
  }
  plan.checkKeys?.(input, run, depth);
  return target;
}

/** Makes the readers for a class. The generated one does what `readFields` does, unrolled. */
export function objectReader(plan: ObjectPlan, codegen: boolean): Pick<Slot, 'read' | 'readInto'> {
  const plain: Reader = (input, run, depth) => readFields(plan, input, undefined, run, depth);
  return {
    read: codegen ? generateReader(plan, plain) : plain,
    readInto: (input, target, run, depth) => readFields(plan, input, target, run, depth),
  };
}

/** Whether reading a slot can report errors beneath it, and so needs the path to be set. */
export function needsPath({ type }: Slot): boolean {
  return ['object', 'oneOf', 'list', 'map'].includes(type.kind);
}

function generateReader(plan: ObjectPlan, plain: Reader): Reader {
  const { fields, checkKeys } = plan;
  const bindings: Record<string, unknown> = {
    Type: plan.type,
    BASE: Object.prototype,
    plain,
    settleField,
    checkKeys,
  };
  const loads = fields.map(({ field }, i) => `const in${i} = ${access('input', field.wireName)};`);
  // With Object.prototype as the prototype, a value is the input's own unless that has the key too.
  const inherits = fields.map(({ field }) => ` || ${access('BASE', field.wireName)} !== undefined`);
  const steps = fields.map((entry, i) => {
    const { field, slot, required } = entry;
    Object.assign(bindings, {
      [`entry${i}`]: entry,
      [`field${i}`]: field,
      [`read${i}`]: slot.read,
    });
    const settled = `settleField(entry${i}, in${i}, target, run, depth);`;
    return `if (in${i} !== undefined) {
      sent++;
      ${needsPath(slot) ? `run.path[depth] = field${i};` : ''}
      const value = read${i}(in${i}, run, depth + 1);
      if (value !== undefined) ${access('target', field.property)} = value;
      else ${settled}
    } ${required ? `else ${settled}` : ''}`;
  });
  const keyStep = `if (${plan.checksEveryKey} || sent !== ${fields.length}) {
    for (const key in input) sent--;
    if (sent !== 0) checkKeys(input, run, depth);
  }`;
  return generate(
    bindings,
    `function readObject(input, run, depth) {
      if (typeof input !== 'object' || input === null) return undefined;
      ${loads.join('\n')}
      if (Object.getPrototypeOf(input) !== BASE || depth >= ${plan.maxDepth} ${inherits.join('')}) {
        return plain(input, run, depth);
      }
      const target = new Type();
      let sent = 0;
      ${steps.join('\n')}
      ${checkKeys ? keyStep : ''}
      return target;
    }`,
  );
}
