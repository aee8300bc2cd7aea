import { library } from '../harness/library.js';
import { dto, nested, repeated, withKeys } from './building.js';

const { body, Field, Integer, mapOf, Normalize } = library;

/** Shapes that strain updates and normalizers. */
export const UPDATES = [
  {
    label: 'A patch of map entries 60 levels down',
    route() {
      const Link = dto((self) => ({ c: [Field(self)], m: [Field(mapOf(Integer))] }));
      return body(Link, { onto: () => JSON.parse(nested(60, '{"c":', '{"m":{}}', '}')) });
    },
    size: 108_000,
    body: (size) => nested(60, '{"c":', `{"m":${withKeys(size)}}`, '}'),
    expected: '201',
  },
  {
    label: '`@Normalize` at each of 60 levels, over `{}` and one `null`',
    route() {
      class Link {
        a = 1;
      }
      Field(Integer)(Link.prototype, 'a');
      Field([Link])(Link.prototype, 'l');
      Normalize((link) => link)(Link.prototype, 'c');
      Field(Link)(Link.prototype, 'c');
      return body(Link);
    },
    size: 349_000,
    body: (size) => nested(60, '{"c":', `{"a":null,"l":[${repeated(size)}]}`, '}'),
    expected: '201',
  },
];
