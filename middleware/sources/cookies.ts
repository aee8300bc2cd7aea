import { parse } from 'cookie';
import type { Request } from 'express';
import { FormTree, leafOf } from '../../src/read/form-tree';
import { isMock } from './raw-body';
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
    return ({ request, headers }, done) => {
      const tree = new FormTree(config.settings.limits.depth);
      // A name is never a path: another app's cookie `theme.v2` must not break the field `theme`.
      for (const [name, value] of Object.entries(cookiesOf(request, headers.cookie))) {
        tree.root.children.set(name, leafOf(value));
      }
      done(treeInput(tree, config, 'cookies'));
    };
  },
};
