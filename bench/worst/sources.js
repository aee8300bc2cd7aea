import { library } from '../harness/library.js';
import { dto, MULTIPART, multipart, nested, repeated, URLENCODED } from './building.js';

const { anyOf, body, Field, form, Integer, Json, mapOf, oneOf, UploadedFile } = library;

/** A form whose field `c` is a union, and each member of that has a field `c` too. */
function recursiveUnion(memberCount) {
  const member = () =>
    dto(() => ({
      c: [Field(() => union)],
      l: [Field(() => [union])],
      f: [Field(UploadedFile)],
      b: [Field(Boolean)],
    }));
  const members = Array.from({ length: memberCount }, (_, index) => [`m${index}`, member()]);
  const union = oneOf('kind', Object.fromEntries(members));
  return form(dto(() => ({ c: [Field(union)] })));
}

const NO_FILE = 'filename=""\r\nContent-Type: application/octet-stream';
const steps = (count) => '.c'.repeat(count);
const list = (count, one) => Array.from({ length: count }, (_, index) => one(index));
const upload = () => form(dto(() => ({ f: [Field(UploadedFile)], a: [Field([String])] })));

/** Shapes that strain the parsers of bodies, and the reading of flat keys. */
export const SOURCES = [
  {
    label: 'One file, named through 60 levels of a union',
    route: () => recursiveUnion(2),
    headers: MULTIPART,
    size: 60,
    body: (size) => multipart([[`name="c${steps(size)}"; filename="f"`, 'x']]),
    expected: '400 required',
  },
  {
    label: '1,000 empty files, each through 60 levels of a union of 50',
    route: () => recursiveUnion(50),
    headers: MULTIPART,
    size: 1000,
    body: (size) =>
      multipart(list(size, (index) => [`name="c.l[${index}]${steps(60)}.f{}"; ${NO_FILE}`, ''])),
    expected: '201',
  },
  {
    label: '1,000 checkbox markers, each through 60 levels of a union',
    route: () => recursiveUnion(2),
    headers: URLENCODED,
    size: 1000,
    body: (size) => list(size, (index) => `_c.l[${index}]${steps(60)}.b=on`).join('&'),
    expected: '400 required',
  },
  {
    label: "A form's list of `anyOf`, split at its commas",
    route: () => form(dto(() => ({ a: [Field([anyOf(Date, Integer)], { separator: ',' })] }))),
    headers: URLENCODED,
    size: 524_000,
    body: (size) => `a=${repeated(size, '1')}`,
    expected: '201',
  },
  {
    label: "Errors under a form's key of a million letters",
    route: () => form({ a: mapOf([Integer]) }),
    headers: URLENCODED,
    size: 1_000_000,
    body: (size) => `a[${'k'.repeat(size)}]=[${repeated(200, '"x"')}]`,
    expected: '400 typeMismatch',
  },
  {
    label: 'A form of percent escapes',
    route: () => form({ a: String }),
    headers: URLENCODED,
    size: 349_000,
    body: (size) => `a=${'%41'.repeat(size)}`,
    expected: '201',
  },
  {
    label: 'Parts with 4,000 header parameters each',
    route: upload,
    headers: MULTIPART,
    size: 700,
    body: (size) => multipart(list(size, () => [`name="a"${';a=b'.repeat(3990)};c="\\""`, 'x'])),
    expected: '413 bodyTooLarge',
  },
  {
    label: 'A file of carriage returns',
    route: upload,
    headers: MULTIPART,
    size: 10 * 2 ** 20,
    body: (size) => multipart([['name="f"; filename="f"', '\r'.repeat(size)]]),
    expected: '201',
  },
  {
    label: 'JSON of nothing but brackets',
    route: () => body(Json),
    size: 2 ** 19,
    body: (size) => nested(size, '[', '', ']'),
    expected: '400 tooDeep',
  },
  {
    label: '`BigInt`s of 10,000 digits',
    route: () => body([BigInt]),
    size: 104,
    body: (size) => `[${repeated(size, '9'.repeat(10_000))}]`,
    expected: '201',
  },
];
