import { parse } from 'node:querystring';
import { isDeepStrictEqual } from 'node:util';
import { formRootOf } from '../../src/forms/form-fields';
import { childOf, FormTree } from '../../src/forms/form-tree';
import { setOwn } from '../../src/reflection/properties';
import { type Incoming, sentParams } from '../request-state';
import { isMock } from './body/body-stream';
import { UTF_8 } from './decode';
import { Refusal } from './refusal';
import type { Source } from './source';
import { treeInput } from './tree-input';
import { parseUrlencoded } from './urlencoded';

function treeSource(
  name: 'query' | 'params',
  fill: (incoming: Incoming, tree: FormTree) => void,
): Source {
  return {
    name,
    part: name,
    isText: true,
    reader({ config }) {
      const { depth } = config.settings.limits;
      return (incoming, done) => {
        const tree = new FormTree(depth);
        fill(incoming, tree);
        done(treeInput(tree, config, name));
      };
    },
  };
}

/** The `query` that a test has given to a mock request, unless the mock has made it from its URL. */
function mockQueryOf({ request, state }: Incoming, ofUrl: string): object | undefined {
  if (!isMock(request)) return undefined;
  const query = (state.mockQuery ??= { ...request.query });
  const isGiven = Object.keys(query).length > 0 && !isDeepStrictEqual(query, { ...parse(ofUrl) });
  return isGiven ? query : undefined;
}

/** The query, read from the URL so that Express's `query parser` setting makes no difference. */
export const QUERY: Source = treeSource('query', (incoming, tree) => {
  const query = /^[^?#]*\?([^#]*)/.exec(incoming.request.url)?.[1] ?? '';
  const given = mockQueryOf(incoming, query);
  if (given) return Object.entries(given).forEach(([key, value]) => tree.addParsed(key, value));
  // Node's limit on the size of headers bounds the number of keys.
  parseUrlencoded(
    Buffer.from(query, /[^\0-\xff]/.test(query) ? 'utf8' : 'latin1').toString('latin1'),
    UTF_8,
    tree,
    Infinity,
  );
});

/** The path parameters. */
export const PARAMS: Source = treeSource('params', (incoming, tree) => {
  for (const [name, value] of Object.entries(sentParams(incoming))) tree.addParsed(name, value);
});

const PLAIN_KINDS = ['string', 'number', 'integer', 'boolean', 'enum'];

/** The headers. A list field takes a header's comma-separated values. */
export const HEADERS: Source = {
  name: 'headers',
  part: 'headers',
  isText: true,
  reader({ config }) {
    const { type } = config;
    const fields = formRootOf(config).fields.map(({ field }) => field);
    const tags = type.kind === 'oneOf' ? [type.tag] : [];
    const byHeader = new Map<string, string[]>();
    for (const wireName of new Set([...tags, ...fields.map((field) => field.wireName)])) {
      const header = wireName.toLowerCase();
      byHeader.set(header, [...(byHeader.get(header) ?? []), wireName]);
    }
    // Most classes declare only strings and numbers, which need no tree.
    const isPlain =
      type.kind === 'object' && fields.every((field) => PLAIN_KINDS.includes(field.type.kind));
    return ({ headers }, done) => {
      const tree = isPlain ? undefined : new FormTree(config.settings.limits.depth);
      const value: Record<string, unknown> = {};
      for (const [name, sent] of Object.entries(headers)) {
        if (sent === undefined) continue;
        const wireNames = type.kind === 'map' ? [name] : byHeader.get(name);
        for (const wireName of wireNames ?? [name]) {
          if (!tree || !wireNames) setOwn(value, wireName, sent);
          else childOf(tree.root, wireName).values.push(...[sent].flat());
        }
      }
      if (!tree) return done({ value, isText: true });
      const input = treeInput(tree, config, 'headers');
      done(
        input instanceof Refusal
          ? input
          : { ...input, value: { ...value, ...(input.value as object) } },
      );
    };
  },
};
