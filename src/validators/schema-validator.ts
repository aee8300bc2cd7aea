import { modelOf } from '../model/class-model';
import { isDecorated } from '../model/field-model';
import { stepInto, type ValueNode } from '../paths/value-node';
import { type Class, classOfInstance } from '../reflection/classes';
import { isThenable } from '../reflection/promises';
import { isPlainObject, setOwn } from '../reflection/properties';
import type { Run } from '../run/run';
import { typeOfValue } from '../types/shapes';
import { viewOf } from './invoke';
import type { ValidateFunction } from './validator';

interface Issue {
  readonly message: string;
  readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[] | undefined;
}

interface Result {
  readonly issues?: readonly Issue[] | undefined;
}

/** As much of a Standard Schema as is needed to run it. */
export interface ForeignSchema {
  readonly '~standard': { readonly validate: (value: unknown) => Result | Promise<Result> };
}

/** Schemas tell an absent key from an `undefined` one, and some want object literals. */
function asPlainData(value: unknown, type: Class, copies = new Map<unknown, unknown>()): unknown {
  if (typeof value !== 'object' || value === null) return value;
  const isDto = value instanceof type || isDecorated(classOfInstance(value));
  if (!isDto && !Array.isArray(value) && !isPlainObject(value)) return value;
  if (copies.has(value)) return copies.get(value);
  const copy = (Array.isArray(value) ? new Array(value.length) : {}) as Record<string, unknown>;
  copies.set(value, copy);
  const add = (key: string): void => {
    const inner = (value as Record<string, unknown>)[key];
    if (inner !== undefined) setOwn(copy, key, asPlainData(inner, type, copies));
  };
  Object.keys(value).forEach(add);
  // A field with a setter is bound too, but is no key of the instance.
  for (const { property, computed } of isDto
    ? modelOf(classOfInstance(value)).fields.values()
    : []) {
    if (!computed && !Object.prototype.propertyIsEnumerable.call(value, property)) add(property);
  }
  return copy;
}

/** Where an issue belongs. `undefined` if its value is missing only because it failed to bind. */
function locate(
  start: ValueNode,
  path: NonNullable<Issue['path']>,
  run: Run,
): ValueNode | undefined {
  let node = start;
  for (const step of path) {
    const next = stepInto(node, String(typeof step === 'object' ? step.key : step));
    // A schema may split or parse a value, and then name parts that the field does not have.
    const { kind } = typeOfValue(node.path.type, node.value);
    if (next.mistake && kind !== 'object' && kind !== 'oneOf') break;
    if (next.value === undefined && run.errors.hasWithin(next.path, 'binding')) return undefined;
    node = next;
  }
  return node;
}

/** Reports a schema's issues as errors with the code `invalid` and the schema's own messages. */
export function validateWithSchema(type: Class, schema: ForeignSchema): ValidateFunction<unknown> {
  if (
    typeof (schema as Partial<ForeignSchema> | undefined)?.['~standard']?.validate !== 'function'
  ) {
    throw new TypeError(
      'Validator.fromSchema needs a Standard Schema, such as one of zod or Valibot.',
    );
  }
  return (target, errors) => {
    const view = viewOf(errors);
    const { run, base } = view;
    const start = view.locate('', base);
    const report = ({ issues }: Result): void => {
      // By the specification, a list of issues means failure even if it is empty.
      if (issues?.length === 0) view.rejectAt(base, start, { code: 'invalid' });
      for (const { message, path = [] } of issues ?? []) {
        if (run.stopped) return;
        const node = locate(start, path, run);
        if (!node) continue;
        const shown = run.quotesHidden(message, node.path, node.value) ? undefined : message;
        view.rejectAt(base, node, { code: 'invalid', message: shown, literal: true });
      }
    };
    const result = schema['~standard'].validate(asPlainData(target, type));
    return isThenable(result) ? result.then(report) : report(result);
  };
}
