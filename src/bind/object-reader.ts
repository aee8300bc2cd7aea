import { access, Bindings, generate } from '../codegen/generate';
import { type Screen, screenSource } from '../codegen/screen';
import { getOwn } from '../declare/class';
import type { Failure, Marks, Run } from '../errors/run';
import { FAILED, NOT_NULL, reportAt, reportTooDeep, REQUIRED, settle } from './binding-errors';
import { type FieldSlot, isRecord, type Reader, type Readers, type Slot } from './reader';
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
  /** Without one, an object of this class makes the validation walk necessary. */
  readonly screen: Screen | undefined;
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
  run.passesScreen = false;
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
export function objectReader(plan: ObjectPlan, codegen: boolean): Readers {
  const plain: Reader = (input, run, depth) => readFields(plan, input, undefined, run, depth);
  const readInto: Slot['readInto'] = (input, target, run, depth) =>
    readFields(plan, input, target, run, depth);
  if (!codegen) return { read: plain, readInto };
  const source = (bindings: Bindings): string => sourceOf(plan, plain, bindings);
  const own = new Bindings({});
  const code = `function readObject(input, run, depth) { let result; ${source(own)} return result; }`;
  return { read: generate(own.values, code), source, readInto };
}

/** Whether reading a slot can report errors beneath it, and so needs the path to be set. */
export function needsPath({ type }: Slot): boolean {
  return ['object', 'oneOf', 'list', 'map'].includes(type.kind);
}

function sourceOf(plan: ObjectPlan, plain: Reader, bindings: Bindings): string {
  const { type, fields, checkKeys, screen } = plan;
  const [base, settle] = [bindings.add(Object.prototype), bindings.add(settleField)];
  const loads = fields.map(({ field }, i) => `const in${i} = ${access('input', field.wireName)};`);
  // With Object.prototype as the prototype, a value is the input's own unless that has the key too.
  const isUnusual = [
    `Object.getPrototypeOf(input) !== ${base}`,
    ...fields.map(({ field }) => `${access(base, field.wireName)} !== undefined`),
    `depth >= ${plan.maxDepth}`,
  ];
  const steps = fields.map((entry, i) => {
    const { field, slot, required } = entry;
    const settled = `${settle}(${bindings.add(entry)}, in${i}, target, run, depth);`;
    return `if (in${i} !== undefined) {
      sent++;
      ${needsPath(slot) ? `run.path[depth] = ${bindings.add(field)};` : ''}
      const value = ${bindings.add(slot.read)}(in${i}, run, depth + 1);
      if (value !== undefined) ${access('target', field.property)} = value;
      else ${settled}
    } ${required ? `else ${settled}` : ''}`;
  });
  if (checkKeys) {
    steps.push(`if (${plan.checksEveryKey} || sent !== ${fields.length}) {
      for (const key in input) sent--;
      if (sent !== 0) ${bindings.add(checkKeys)}(input, run, depth);
    }`);
  }
  const unsent = (property: string): string => {
    const index = fields.findIndex(({ field }) => field.property === property);
    return index === -1 ? 'true' : `in${index} === undefined`;
  };
  steps.push(screen ? screenSource(screen, type, bindings, unsent) : 'run.passesScreen = false;');
  return `if (typeof input === 'object' && input !== null) {
    ${loads.join('\n')}
    if (${isUnusual.join(' || ')}) {
      result = ${bindings.add(plain)}(input, run, depth);
    } else {
      const target = new ${bindings.add(type)}();
      let sent = 0;
      ${steps.join('\n')}
      result = target;
    }
  }`;
}
