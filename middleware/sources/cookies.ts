import { parse } from 'cookie';
import type { Request } from 'express';
import { classesOf } from '../../src/declare/value-type';
import { keysOf } from '../../src/read/form-position';
import { FormTree, leafOf } from '../../src/read/form-tree';
import { takesJsonText } from '../../src/read/json-text';
import { isMock } from './body-stream';
import type { Source } from './source';
import { treeInput } from './tree-input';

/** RFC 6265 allows quotes around a value. One that is not percent-encoded stays as it is. */
function decode(sent: string): string {
  const value = /^".*"$/.test(sent) ? sent.slice(1, -1) : sent;
  try {
    return decodeURIComponent(value);
  } catch {
    return value;
  }
}

function cookiesOf(request: Request, header: string | undefined): object {
  if (header !== undefined) return parse(header, { decode });
  return (isMock(request) && (request.cookies as object | undefined)) || {};
}

/** The Cookie header. Of two cookies with one name the first counts, as it has the longer path. */
export const COOKIES: Source = {
  name: 'cookies',
  part: 'cookies',
  isText: true,
  reader({ config }) {
    const fields = classesOf(config.type).flatMap(keysOf);
    const takeJson = new Set(
      fields.flatMap(({ field }) => (takesJsonText(field.type) ? [field.wireName] : [])),
    );
    return ({ request, headers }, done) => {
      const tree = new FormTree(config.settings.limits.depth);
      // A name is never a path: another app's cookie `theme.v2` must not break the field `theme`.
      for (const [name, value] of Object.entries(cookiesOf(request, headers.cookie))) {
        // `res.cookie()` writes an object or a list as JSON, after this prefix.
        const isJson = takeJson.has(name) && typeof value === 'string' && value.startsWith('j:');
        tree.root.children.set(name, leafOf(isJson ? value.slice(2) : value));
      }
      done(treeInput(tree, config, 'cookies'));
    };
  },
};
