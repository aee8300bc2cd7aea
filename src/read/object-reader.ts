import type { FastPath } from '../check/fast-path';
import { access, Bindings, generate } from '../codegen/generate';
import { typeOfValue } from '../declare/shapes';
import type { Class } from '../reflection/classes';
import { getOwn, tryGet } from '../reflection/properties';
import type { Run } from '../run/run';
import { Unbound, UnboundValues } from '../run/unbound';
import type { ReadSingle } from '../types/type-def';
import { hasValue } from './bindable';
import {
  NOT_NULL,
  reportAt,
  reportMissing,
  reportTooDeep,
  REQUIRED,
  whyUnbound,
} from './binding-errors';
import {
  type FieldReader,
  isRecord,
  isValue,
  isValueSource,
  type Read,
  type ReadMethods,
  type ValueReader,
} from './reader';
import { callSetter, hasSetter } from './setters';
import { unshared } from './shared-defaults';
import { needsCursor } from './single-reader';
import type { KeyCheck } from './unknown-keys';

type Instance = Record<string, unknown>;

/** All that is needed to read one class. */
export interface ObjectReadPlan {
  readonly type: Class;
  /** Makes an instance of `type`. */
  readonly construct: new () => object;
  readonly fields: readonly FieldReader[];
  /** The properties that have a setter. */
  readonly setters: ReadonlySet<string>;
  readonly checkKeys: KeyCheck | undefined;
  /** Whether `checkKeys` must run even when every field was sent. */
  readonly checksEveryKey: boolean;
  readonly maxDepth: number;
  /** Without one, the checks must run for any input that holds an object of this class. */
  readonly fastPath: FastPath | undefined;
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
  const target = (existing ?? new plan.construct()) as Instance;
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

/** Makes the readers for a class. The generated one does what `readFields` does, unrolled. */
export function objectReader(plan: ObjectReadPlan, codegen: boolean): ReadMethods {
  const plain: Read = (input, run, depth) => readFields(plan, input, undefined, run, depth);
  const readInto: ValueReader['readInto'] = (input, target, run, depth) =>
    readFields(plan, input, target, run, depth);
  if (!codegen) return { read: plain, readInto };
  const source = (bindings: Bindings): string => sourceOf(plan, plain, bindings);
  const own = new Bindings({});
  const code = `function readObject(input, run, depth) { let result; ${source(own)} return result; }`;
  return { read: generate(own.values, code), source, readInto };
}

function sourceOf(plan: ObjectReadPlan, plain: Read, bindings: Bindings): string {
  const { type, fields, checkKeys, fastPath } = plan;
  const [base, handle] = [bindings.add(Object.prototype), bindings.add(handleUnbound)];
  const loads = fields.map(
    ({ field }, i) =>
      `const in${i} = ${access('input', field.wireName)}${field.ignoresNull ? ' ?? undefined' : ''};`,
  );
  // With Object.prototype as the prototype, a value is the input's own unless that has the key too.
  const isUnusual = [
    `Object.getPrototypeOf(input) !== ${base}`,
    ...fields.map(({ field }) => `${access(base, field.wireName)} !== undefined`),
    `depth >= ${plan.maxDepth}`,
  ];
  // `sent` counts down, so that V8 sees whether a field is ever left out, and else drops that branch.
  const steps = fields.map((entry, i) => {
    const { field, reader, required } = entry;
    const rest = `${bindings.add(entry)}, in${i}, target, run, depth`;
    const assign = plan.setters.has(field.property)
      ? `${bindings.add(callSetter)}(value, ${bindings.add(field)}, in${i}, target, run, depth)`
      : `${access('target', field.property)} = value`;
    return `value = in${i};
    if (${(reader.read as ReadSingle).keeps ?? 'false'}) ${assign};
    else if (value !== undefined) {
      ${needsCursor(reader.type) ? `run.cursor.keys[depth] = ${bindings.add(field)};` : ''}
      value = ${bindings.add(reader.read)}(value, run, depth + 1);
      if (${isValueSource(reader, 'value', bindings)}) ${assign};
      else ${handle}(value, ${rest});
    } else {
      sent--;
      ${required ? `${handle}(undefined, ${rest});` : ''}
    }`;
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
  steps.push(fastPath ? fastPath(type, bindings, unsent) : 'run.passedFastPath = false;');
  // `typeof` is slow for objects, and any other value counts as unusual. But a function throws if
  // it is asked for one of these properties.
  const mayThrow = fields.some(({ field }) => ['arguments', 'caller'].includes(field.wireName));
  return `if (${mayThrow ? "typeof input === 'object'" : 'input !== undefined'} && input !== null) {
    ${loads.join('\n')}
    if (${isUnusual.join(' || ')}) {
      result = ${bindings.add(plain)}(input, run, depth);
    } else {
      const target = new ${bindings.add(plan.construct)}();
      let value, sent = ${fields.length};
      ${steps.join('\n')}
      result = target;
    }
  }`;
}
