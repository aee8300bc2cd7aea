import { library } from '../harness/library.js';
import { decorate } from '../order/decorate.js';
import {
  deepInTree,
  dto,
  EMPTY_OBJECTS,
  fields,
  item,
  nested,
  repeated,
  tree,
} from './building.js';

const { AssertTrue, body, cascading, CodePointLength, Default, defineConstraint } = library;
const { Each, Field, FieldsMatch, group, groupSequence, Integer, intersectionOf, Json } = library;
const { dtoOf, mapOf, omitOf, optional, Size, UniqueElements, Valid, Validator } = library;

const Passes = defineConstraint({ name: 'Passes', isValid: async () => true });
const asksForErrors = (type) =>
  Validator.forInstanceOf(type, (_, errors) => void errors.hasFieldErrors('a'));
const listOf = (type, ...rules) => dto(() => ({ c: [Field([type]), ...rules] }));
const emptyObjects = { size: EMPTY_OBJECTS, body: (size) => `{"c":[${repeated(size)}]}` };

function toSequence() {
  const to = groupSequence('Steps', [Default, group('Strict', { extends: [Default] })]);
  return Valid({ convertGroup: { from: Default, to } });
}

function withGetter() {
  class Wide {
    get isFine() {
      return this.f0 !== 1;
    }
  }
  AssertTrue()(Wide.prototype, 'isFine', Object.getOwnPropertyDescriptor(Wide.prototype, 'isFine'));
  return decorate(
    Wide,
    fields(8, () => [Field(Integer)]),
  );
}

/** Shapes that strain constraints, validators and paths. */
export const CHECKS = [
  {
    label: 'A sequence at each of 30 levels, over `{}`',
    route: () => body(tree([toSequence()])),
    size: EMPTY_OBJECTS,
    body: (size) => deepInTree(repeated(size)),
    expected: '201',
  },
  {
    label: 'The same, with an async rule',
    route: () => body(tree([toSequence()], Passes())),
    size: EMPTY_OBJECTS,
    body: (size) => deepInTree(repeated(size)),
    expected: '413 bodyTooLarge',
  },
  {
    label: 'An async rule on each `{}`',
    route: () => body(listOf(item(Passes()))),
    ...emptyObjects,
    expected: '201',
  },
  {
    label: 'The same, in a list with `@Size`',
    route: () => body(listOf(item(Passes()), Size({ max: 100 }))),
    ...emptyObjects,
    expected: '400 Size',
  },
  {
    label: 'Three async rules on each number',
    route: () => body(listOf(Integer, Each(Passes({ n: 1 }), Passes({ n: 2 }), Passes({ n: 3 })))),
    size: 524_000,
    body: (size) => `{"c":[${repeated(size, '1')}]}`,
    expected: '413 bodyTooLarge',
  },
  {
    label: '`intersectionOf` with a getter, over `{}`',
    route: () => body(listOf(intersectionOf(item(), withGetter()), Size({ max: 100 }))),
    ...emptyObjects,
    expected: '400 Size',
  },
  {
    label: '`omitOf` with a getter, over `{}`',
    route: () => body(listOf(omitOf(withGetter(), ['f1']))),
    ...emptyObjects,
    expected: '201',
  },
  {
    label: 'A class of 20 lists with defaults, over `{}`',
    route() {
      const lists = fields(20, () => optional([String], { default: [] }));
      return body(listOf(dtoOf('Lists', lists)));
    },
    ...emptyObjects,
    expected: '400 bodyTooLarge',
  },
  {
    label: 'A blocked field in each item under a long key',
    route: () => body(mapOf([item()]), { initBinder: (one) => one.setDisallowedFields('*.a') }),
    size: 65_000,
    body: (size) => `{"${'k'.repeat(size * 8)}":[${repeated(size, '{"a":1}')}]}`,
    expected: '201',
  },
  {
    label: '`hasFieldErrors` for each item under a long key',
    route(Item = item()) {
      return body({ m: mapOf([Item]) }, { validators: [cascading(asksForErrors(Item))] });
    },
    size: 170_000,
    body: (size) => `{"m":{"${'k'.repeat(size * 3)}":[{"a":"x"},${repeated(size)}]}}`,
    expected: '400 typeMismatch',
  },
  {
    label: '`cascading` over `{}` 30 levels down, after 99 errors',
    route: (Node = tree()) => body(Node, { validators: [cascading(asksForErrors(Node))] }),
    size: EMPTY_OBJECTS - 400,
    body: (size) => deepInTree(`${repeated(99, '{"a":-1}')},${repeated(size)}`),
    expected: '400 Min',
  },
  {
    label: 'An async validator, `cascading` over `{}`',
    route(Item = item()) {
      const validators = [cascading(Validator.forInstanceOf(Item, async () => {}))];
      return body(listOf(Item), { validators });
    },
    ...emptyObjects,
    expected: '201',
  },
  {
    label: '`@UniqueElements` at each of 30 levels',
    route: () => body(tree([UniqueElements()])),
    size: 85_000,
    body: (size) =>
      nested(
        30,
        '{"c":[{},',
        repeated(size, (index) => `{"a":${index}}`),
        ']}',
      ),
    expected: '201',
  },
  {
    label: '`@UniqueElements` on `Json` lists, each 60 deep',
    route: () => body(listOf(Json, UniqueElements())),
    size: 8300,
    body: (size) => `{"c":[${repeated(size, (index) => nested(60, '[', index, ']'))}]}`,
    expected: '201',
  },
  {
    label: '`@FieldsMatch` at each of 60 levels',
    route() {
      const fieldsOf = (Pair) => ({ a: [Field(Pair)], b: [Field(Pair)], c: [Field(Json)] });
      return body(dto(fieldsOf, FieldsMatch('a', 'b')));
    },
    size: EMPTY_OBJECTS,
    body: (size) => nested(60, '{"a":', `{"c":[${repeated(size)}]}`, '}'),
    expected: '400 FieldsMatch',
  },
  {
    label: '`@CodePointLength` on unsorted combining marks',
    route() {
      const rule = CodePointLength({ max: 100_000, normalizationStrategy: 'NFC' });
      return body(dto(() => ({ a: [Field(String), rule] })));
    },
    size: 262_000,
    body: (size) => `{"a":"a${'\u0301'.repeat(size)}${'\u0316'.repeat(size)}"}`,
    expected: '400 CodePointLength',
  },
];
