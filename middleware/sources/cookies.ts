import { parse } from 'cookie';
import type { Request } from 'express';
import { formFieldsOf, formRootOf } from '../../src/forms/form-fields';
import { FormTree, leafOf } from '../../src/forms/form-tree';
import { parseJson } from '../../src/read/json-text';
import { classesOf, isOpenType } from '../../src/types/queries';
import { membersOf } from '../../src/types/shapes';
import type { ValueType } from '../../src/types/value-type';
import { isMock } from './body/body-stream';
import { UTF_8 } from './decode';
import type { Source } from './source';
import { treeInput } from './tree-input';

/** Node gives a header one character for each byte. Browsers send what a script has set as UTF-8. */
function fromUtf8(sent: string): string {
  if (!/[\x80-\xff]/.test(sent) || /[\u0100-\uffff]/.test(sent)) return sent;
  return UTF_8.decode(Buffer.from(sent, 'latin1')) ?? sent;
}

/** RFC 6265 allows quotes around a value. One that is not percent-encoded stays as it is. */
function decode(sent: string): string {
  const value = fromUtf8(/^".*"$/.test(sent) ? sent.slice(1, -1) : sent);
  try {
    return decodeURIComponent(value);
  } catch {
    return value;
  }
}

function cookiesOf(request: Request, header: string | undefined): [string, unknown][] {
  if (header === undefined) {
    return Object.entries((isMock(request) && (request.cookies as object | undefined)) || {});
  }
  return Object.entries(parse(header, { decode })).map(([name, value]) => [fromUtf8(name), value]);
}

/** `res.cookie()` writes an object, a list, a date or `null` as JSON, after the prefix `j:`. */
function withoutPrefix(sent: unknown, type: ValueType | undefined): unknown {
  if (!type || typeof sent !== 'string' || !sent.startsWith('j:')) return sent;
  const json = sent.slice(2);
  const value = parseJson(json);
  const hasParts = typeof value === 'object' && value !== null;
  if (!hasParts && value !== null && typeof value !== 'string') return sent;
  // A string may begin with the prefix too, and is written as it is.
  const takesString = membersOf(type).some(({ kind }) => kind === 'string');
  if (type.kind === 'string' || (takesString && !hasParts)) return sent;
  // JSON with declared parts is read as it is in a form, which notices numbers that lose digits.
  return hasParts && !isOpenType(type) ? json : value;
}

/** The Cookie header. Of two cookies with one name the first counts, as it has the longer path. */
export const COOKIES: Source = {
  name: 'cookies',
  part: 'cookies',
  isText: true,
  reader({ config }) {
    const root = formRootOf(config);
    const element = root.type.kind === 'map' ? root.type.element : undefined;
    const fields = element
      ? []
      : classesOf(root.type).flatMap((owner) => formFieldsOf(root, owner));
    const types = new Map(fields.map(({ name, position }) => [name, position.type]));
    return ({ request, headers }, done) => {
      const tree = new FormTree(config.settings.limits.depth);
      // A name is never a path: another app's cookie `theme.v2` must not break the field `theme`.
      for (const [name, value] of cookiesOf(request, headers.cookie)) {
        if (tree.root.children.has(name)) continue;
        tree.root.children.set(name, leafOf(withoutPrefix(value, element ?? types.get(name))));
      }
      done(treeInput(tree, config, 'cookies'));
    };
  },
};
