import { readRest } from '../read/elements';
import { handleUnbound, type ObjectReadPlan } from '../read/object-reader';
import type { ReaderGenerator } from '../read/read-planner';
import type { Read, ValueReader } from '../read/reader';
import { callSetter } from '../read/setters';
import { access, Bindings, generate } from '../reflection/generate';
import { Unbound } from '../run/unbound';
import { isCompound, spellsNumber } from '../types/queries';
import type { ReadSingle } from '../types/type-def';
import type { ValueType } from '../types/value-type';
import { constructorFor } from './constructors';
import type { FastPath } from './fast-path';

/** Source that tests whether the variable `result` holds a converted value of `reader`. */
function isValueSource(reader: ValueReader, result: string, bindings: Bindings): string {
  // The second test is left out where it cannot fail, since it would run for every field.
  return reader.returnsUnbound
    ? `(${result} !== undefined && !(${result} instanceof ${bindings.add(Unbound)}))`
    : `(${result} !== undefined)`;
}

/** Whether a type's reader looks at the cursor: to report on its parts, on its own rules, or to find a number's digits. */
function needsCursor(type: ValueType): boolean {
  return isCompound(type) || spellsNumber(type) || type.aliases !== undefined;
}

/** Does what the plain loop over fields does, unrolled. It reads `input`, and sets `result`. */
function objectSource(
  plan: ObjectReadPlan,
  plain: Read,
  bindings: Bindings,
  fastPath?: FastPath,
): string {
  const { table, fields, checkKeys, notedKeys } = plan;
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
    const noted = notedKeys?.map((key) => `${access('input', key)} !== undefined`) ?? ['true'];
    steps.push(`if (${[`sent !== ${fields.length}`, ...noted].join(' || ')}) {
      for (const key in input) sent--;
      if (sent !== 0) ${bindings.add(checkKeys)}(input, run, depth);
    }`);
  }
  const unsent = (property: string): string => {
    const index = fields.findIndex(({ field }) => field.property === property);
    return index === -1 ? 'true' : `in${index} === undefined`;
  };
  steps.push(fastPath?.(plan, bindings, unsent) ?? 'run.passedFastPath = false;');
  // `typeof` is slow for objects, and any other value counts as unusual. But a function throws if
  // it is asked for one of these properties.
  const mayThrow = fields.some(({ field }) => ['arguments', 'caller'].includes(field.wireName));
  return `if (${mayThrow ? "typeof input === 'object'" : 'input !== undefined'} && input !== null) {
    ${loads.join('\n')}
    if (${isUnusual.join(' || ')}) {
      result = ${bindings.add(plain)}(input, run, depth);
    } else {
      const target = new ${bindings.add(constructorFor(table.owner))}();
      let value, sent = ${fields.length};
      ${steps.join('\n')}
      result = target;
    }
  }`;
}

/** Makes the generator of one binder's readers. Without a fast path, its checks must all run. */
export function readerGenerator(fastPath: FastPath | undefined): ReaderGenerator {
  // An object's reader is too long for V8 to inline, so a list's loop gets a copy of its source.
  const sources = new Map<Read, (bindings: Bindings) => string>();
  return {
    object(plan, plain) {
      const source = (bindings: Bindings): string => objectSource(plan, plain, bindings, fastPath);
      const own = new Bindings({});
      const code = `function readObject(input, run, depth) { let result; ${source(own)} return result; }`;
      const read = generate<Read>(own.values, code);
      sources.set(read, source);
      return read;
    },
    list(reader, plain, maxDepth) {
      const bindings = new Bindings({ reader, read: reader.read, plain, readRest });
      const readElement =
        sources.get(reader.read)?.(bindings) ?? 'result = read(input, run, depth);';
      // Flags are compared with `true`, which takes one step where testing for truth takes several.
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
    },
  };
}
