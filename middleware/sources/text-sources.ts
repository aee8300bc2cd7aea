import { modelOf } from '../../src/declare/class-model';
import type { FieldModel } from '../../src/declare/field-model';
import { classesOf, UNKNOWN } from '../../src/declare/value-type';
import { formInput } from '../../src/read/form-input';
import { FormTree } from '../../src/read/form-tree';
import { setOwn } from '../../src/reflection/properties';
import { type Incoming, sentParams } from '../request-state';
import { UTF_8 } from './decode';
import { refuse } from './refusal';
import type { Source } from './source';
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
        done(tree.tooDeep ? refuse.tooDeep(depth) : formInput(tree.root, config.type));
      };
    },
  };
}

/** The query, read from the URL so that Express's `query parser` setting makes no difference. */
export const QUERY: Source = treeSource('query', ({ request: { url } }, tree) => {
  const query = /^[^?#]*\?([^#]*)/.exec(url)?.[1] ?? '';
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

/** The headers. A list field takes a header's comma-separated values. */
export const HEADERS: Source = {
  name: 'headers',
  part: 'headers',
  isText: true,
  reader({ config }) {
    const { type } = config;
    const fields = classesOf(type).flatMap((owner) => [...modelOf(owner).fields.values()]);
    const tags = type.kind === 'oneOf' ? [{ wireName: type.tag, type: UNKNOWN }] : [];
    const byHeader = new Map<string, Pick<FieldModel, 'wireName' | 'type'>[]>();
    for (const field of [...tags, ...fields]) {
      const header = field.wireName.toLowerCase();
      byHeader.set(header, [...(byHeader.get(header) ?? []), field]);
    }
    const otherType = type.kind === 'map' ? type.element : UNKNOWN;
    return ({ headers }, done) => {
      const value: Record<string, unknown> = {};
      for (const [name, sent] of Object.entries(headers)) {
        for (const field of byHeader.get(name) ?? [{ wireName: name, type: otherType }]) {
          const isList = field.type.kind === 'list' && typeof sent === 'string';
          setOwn(value, field.wireName, isList ? splitList(sent) : sent);
        }
      }
      done({ value });
    };
  },
};

/** A comma inside a quoted string does not end an element (RFC 9110, section 5.6). */
function splitList(header: string): string[] {
  const elements = header.match(/(?:"(?:[^"\\]|\\.)*"?|[^,"])+/g) ?? [];
  return elements.map((element) => element.trim()).filter((element) => element !== '');
}
