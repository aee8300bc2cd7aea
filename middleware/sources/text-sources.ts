import { parse } from 'node:querystring';
import { isDeepStrictEqual } from 'node:util';
import { type FormConfig, formRootOf } from '../../src/forms/form-fields';
import { childOf, FormTree } from '../../src/forms/form-tree';
import type { KeySource } from '../../src/forms/form-values';
import { setOwn } from '../../src/reflection/properties';
import type { Input } from '../../src/run/input';
import { type Incoming, sentParams } from '../request-state';
import { isMock } from './body/body-stream';
import { UTF_8 } from './decode';
import { Refusal } from './refusal';
import type { Source } from './source';
import { treeInput } from './tree-input';
import { urlencodedReader } from './urlencoded';

/** The input that the entries of another parser stand for. */
function parsedInput(parsed: object, config: FormConfig, source: KeySource): Input | Refusal {
  const tree = new FormTree(config.settings.limits.depth);
  for (const [key, value] of Object.entries(parsed)) tree.addParsed(key, value);
  return treeInput(tree, config, source);
}

/** The `query` that a test has given to a mock request, unless the mock has made it from its URL. */
function mockQueryOf({ request, state }: Incoming, ofUrl: string): object | undefined {
  if (!isMock(request)) return undefined;
  const query = (state.mockQuery ??= { ...request.query });
  const isGiven = Object.keys(query).length > 0 && !isDeepStrictEqual(query, { ...parse(ofUrl) });
  return isGiven ? query : undefined;
}

function queryOf(url: string): string {
  const [start, fragment] = [url.indexOf('?'), url.indexOf('#')];
  return start === -1 ? '' : url.slice(start + 1, fragment === -1 ? undefined : fragment);
}

/** The query, read from the URL so that Express's `query parser` setting makes no difference. */
export const QUERY: Source = {
  name: 'query',
  part: 'query',
  isText: true,
  reader({ config }) {
    const read = urlencodedReader(config, 'query');
    return (incoming, done) => {
      const query = queryOf(incoming.request.url ?? '');
      const given = mockQueryOf(incoming, query);
      if (given) return done(parsedInput(given, config, 'query'));
      // Node gives one character for each byte, but an adapter or a rewrite may have decoded them.
      const bytes = /[^\0-\xff]/.test(query) ? Buffer.from(query).toString('latin1') : query;
      done(read(bytes, UTF_8));
    };
  },
};

/** The path parameters. */
export const PARAMS: Source = {
  name: 'params',
  part: 'params',
  isText: true,
  reader:
    ({ config }) =>
    (incoming, done) =>
      done(parsedInput(sentParams(incoming), config, 'params')),
};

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
