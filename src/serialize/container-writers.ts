import { Bindings, generate } from '../reflection/generate';
import { isPlainObject, setOwn } from '../reflection/properties';
import { entriesOf } from '../types/queries';
import { isListLike } from './row-values';
import { escaped, type Write, type Writer, writerOf } from './writer';

/** Makes the writer for a list. */
export function listWriter(element: Writer, codegen: boolean): Writer {
  const each =
    <T>(write: Write<T>): Write<T[]> =>
    (list, cursor, depth) => {
      if (!isListLike(list)) return cursor.mismatch(depth, 'a list', list);
      cursor.enter(list, element, depth);
      const written: T[] = [];
      for (const value of list) {
        cursor.keys[depth] = written.length;
        written.push(write(value, cursor, depth + 1));
      }
      return written;
    };
  const texts = each(element.text);
  const plain: Writer = {
    data: each(element.data),
    text: (list, cursor, depth) => `[${texts(list, cursor, depth).join()}]`,
  };
  return codegen ? generatedListWriter(element, plain) : plain;
}

/** Source for the JSON text of a `value` that its writer keeps. */
function keptTextSource({ keeps }: Writer, bindings: Bindings): string {
  return keeps?.isString ? `'"' + ${bindings.add(escaped)}(value) + '"'` : 'value';
}

function generatedListWriter(element: Writer, plain: Writer): Writer {
  const bindings = new Bindings({ element, plain, data: element.data, text: element.text });
  const loop = (as: string, start: string, kept: string, store: string, end: string): string =>
    `${as}(list, cursor, depth) {
      if (!Array.isArray(list)) return plain.${as}(list, cursor, depth);
      cursor.enter(list, element, depth);
      let written = ${start};
      for (let index = 0; index < list.length; index++) {
        const value = list[index];
        ${store} ${element.keeps?.test ?? 'false'}
          ? ${kept}
          : (cursor.keys[depth] = index, ${as}(value, cursor, depth + 1)));
      }
      return ${end};
    }`;
  const data = loop('data', '[]', 'value', 'written.push(', 'written');
  const append = "if (index > 0) written += ','; written += (";
  const text = loop('text', "'['", keptTextSource(element, bindings), append, "written + ']'");
  return generate(bindings.values, `{ ${data}, ${text} }`);
}

/** Makes the writer for a map. As in `JSON.stringify`, an entry that is `undefined` is left out. */
export function mapWriter(element: Writer): Writer {
  return writerOf((map, cursor, depth) => {
    if (!isPlainObject(map) && !(map instanceof Map))
      return cursor.mismatch(depth, 'a plain object or a Map', map);
    cursor.enter(map, element, depth);
    const written: Record<string, unknown> = {};
    for (const [key, value] of entriesOf(map)) {
      cursor.keys[depth] = key;
      if (value !== undefined) setOwn(written, `${key}`, element.data(value, cursor, depth + 1));
    }
    return written;
  });
}

/** Makes the writer for `Json`, which copies JSON data and refuses all else. */
export function jsonWriter(): Writer {
  const writer = writerOf((value, cursor, depth) => {
    if (value === null || typeof value === 'string' || typeof value === 'boolean') return value;
    if (Number.isFinite(value)) return value;
    if (Array.isArray(value)) return list.data(value, cursor, depth);
    if (isPlainObject(value)) return map.data(value, cursor, depth);
    return cursor.mismatch(depth, 'JSON data', value);
  });
  const [list, map] = [listWriter(writer, false), mapWriter(writer)];
  return writer;
}

/** The writer with `null` let through, which also stands for `undefined`. */
export function orNull({ data, text, keeps }: Writer): Writer {
  return {
    data: (value, cursor, depth) => ((value ?? null) === null ? null : data(value, cursor, depth)),
    text: (value, cursor, depth) =>
      (value ?? null) === null ? 'null' : text(value, cursor, depth),
    keeps,
  };
}
