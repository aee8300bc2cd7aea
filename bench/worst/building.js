// What the shapes are built from. A shape has a `route`, which makes its middleware, and a `body`
// for `size` and for a tenth of it. At `size`, the body is about as large as the limits allow.
import { library } from '../harness/library.js';
import { decorate } from '../order/decorate.js';

const { Field, Integer, Min } = library;

/** How many times `{},` fits into 1 MiB, with room for what is around the list. */
export const EMPTY_OBJECTS = 349_000;

/** A class with these decorators. `fieldsOf` gets the class, so that a field can hold it. */
export function dto(fieldsOf, ...ofClass) {
  class Dto {}
  decorate(Dto, fieldsOf(Dto));
  for (const decorator of ofClass) decorator(Dto);
  return Dto;
}

/** A class with one optional field. */
export const item = (...ofClass) => dto(() => ({ a: [Field(Integer)] }), ...ofClass);

/** A class whose field `c` is a list of itself. */
export const tree = (ofChildren = [], ...ofClass) =>
  dto((Node) => ({ a: [Field(Integer), Min(0)], c: [Field([Node]), ...ofChildren] }), ...ofClass);

/** `count` fields, named `f0` and so on. */
export const fields = (count, decorators) =>
  Object.fromEntries(Array.from({ length: count }, (_, index) => [`f${index}`, decorators()]));

/** `count` texts with commas between them. `one` is a text, or a function of the index. */
export const repeated = (count, one = '{}') =>
  Array.from({ length: count }, (_, index) => (typeof one === 'string' ? one : one(index))).join();

/** The JSON of an object with `count` distinct keys. */
export const withKeys = (count, value = '0') =>
  `{${repeated(count, (index) => `"k${index.toString(36)}":${value}`)}}`;

/** `inner`, within `levels` of `open` and `close`. */
export const nested = (levels, open, inner, close) =>
  open.repeat(levels) + inner + close.repeat(levels);

/** The JSON of a {@link tree} that has these nodes 30 levels down. */
export const deepInTree = (nodes) => nested(30, '{"c":[', nodes, ']}');

/** A multipart body with the boundary `b`, from its parts' header parameters and contents. */
export const multipart = (parts) =>
  `${parts.map(([parameters, content]) => `--b\r\nContent-Disposition: form-data; ${parameters}\r\n\r\n${content}\r\n`).join('')}--b--\r\n`;

/** The headers of a {@link multipart} body. */
export const MULTIPART = { 'content-type': 'multipart/form-data; boundary=b' };

/** The headers of a urlencoded body. */
export const URLENCODED = { 'content-type': 'application/x-www-form-urlencoded' };
