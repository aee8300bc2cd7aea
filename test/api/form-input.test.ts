import {
  compile,
  DataBinder,
  dtoOf,
  FileSize,
  Integer,
  Json,
  mapOf,
  Min,
  oneOf,
  optional,
  UploadedFile,
} from 'express-databinder';
import { describe, expect, it } from 'vitest';
import { errorsOf } from '../support/results';

const Address = dtoOf('Address', {
  city: optional(String),
  zip: optional(Integer),
  extra: optional(Json),
});
const Order = dtoOf('Order', {
  age: optional(Integer, Min(18)),
  news: optional(Boolean),
  ids: optional([Integer]),
  address: optional(Address),
  stops: optional([Address]),
  prices: optional(mapOf(Integer)),
  photo: optional(UploadedFile, FileSize({ max: 3 })),
  size: optional(Integer, { name: 'page.size' }),
});

function formDataOf(text: string, files: Record<string, File> = {}) {
  const data = new FormData();
  for (const [key, value] of [...new URLSearchParams(text), ...Object.entries(files)])
    data.append(key, value);
  return data;
}

function bindWithBinder(input: unknown, options = {}) {
  const binder = new DataBinder(Order, options);
  binder.bind(input);
  return binder.validateSync();
}

describe.each([
  ['a URLSearchParams', (text: string) => new URLSearchParams(text)],
  ['a FormData', (text: string) => formDataOf(text)],
])('%s', (_, make) => {
  describe.each([
    ['bind', (input: unknown, options = {}) => compile(Order, options).bind(input)],
    ['bindSync', (input: unknown, options = {}) => compile(Order, options).bindSync(input)],
    ['a DataBinder', bindWithBinder],
  ])('given to %s', (_, bind) => {
    it('is read as a form, although strict', async () => {
      const input = make('age=20&_news=on&ids=7&address.city=Oslo&stops={"zip":1}');
      expect((await bind(input, { strict: true })).orThrow()).toEqual({
        age: 20,
        news: false,
        ids: [7],
        address: { city: 'Oslo' },
        stops: [{ zip: 1 }],
      });
    });

    it('has the errors of a form, and keeps what was typed', async () => {
      const result = await bind(make('age=017&news=1&news=1'), { strict: true });
      expect(errorsOf(result)).toEqual(['age Min', 'news typeMismatch']);
      expect(result.getFieldValue('age')).toBe('017');
      expect(result.getFieldError('news')?.getDefaultMessage()).toBe(
        'must be a single value, not a list',
      );
    });

    it.each([
      [{ formKeys: 1 }, 'bodyTooLarge'],
      [{ bodyBytes: 5 }, 'bodyTooLarge'],
      [{ depth: 1 }, 'tooDeep'],
    ])('is refused beyond %j', async (limits, code) => {
      expect(errorsOf(await bind(make('age=1&address.city=a'), { limits }))).toEqual([code]);
    });
  });

  it('is taken by the Standard Schema, which stays strict for objects', () => {
    const { validate } = compile(Order, { strict: true })['~standard'];
    expect(validate(make('age=20'))).toEqual({ value: { age: 20 } });
    expect(validate({ age: '20' })).toMatchObject({ issues: [{ code: 'typeMismatch' }] });
  });
});

describe('the files of a FormData', () => {
  const photo = new File(['abc'], 'å.png', { type: 'image/png' });
  const address = new File(['{"zip":1}'], 'blob', { type: 'application/json' });

  it('are bound as uploads, or as JSON', async () => {
    expect((await compile(Order).bind(formDataOf('', { photo, address }))).orThrow()).toMatchObject(
      {
        address: { zip: 1 },
        photo: {
          originalname: 'å.png',
          mimetype: 'image/png',
          size: 3,
          buffer: Buffer.from('abc'),
        },
      },
    );
  });

  it('are checked, and count towards the limits', async () => {
    expect(errorsOf(await compile(Order).bind(formDataOf('', { photo: address })))).toEqual([
      'photo FileSize',
    ]);
    for (const limits of [{ files: 1 }, { fileBytes: 3 }]) {
      const result = await compile(Order, { limits }).bind(formDataOf('', { photo, other: photo }));
      expect(errorsOf(result)).toEqual(['bodyTooLarge']);
    }
  });

  it('need no reading if they are empty', () => {
    const data = formDataOf('', { photo: new File([], 'empty.txt') });
    expect(compile(Order).bindSync(data).orThrow().photo).toMatchObject({
      originalname: 'empty.txt',
      buffer: Buffer.alloc(0),
    });
  });

  it('make a synchronous call throw only if a field takes one', () => {
    expect(() => compile(Order).bindSync(formDataOf('', { photo }))).toThrow(
      /"photo" cannot be read synchronously/,
    );
    expect(() => bindWithBinder(formDataOf('', { address }))).toThrow(/"address"/);
    const untaken = formDataOf('age=20', { other: photo, photo: new File([], '') });
    expect(compile(Order).bindSync(untaken).orThrow()).toEqual({ age: 20 });
    const blocking = compile(Order, {
      initBinder: (binder) => binder.setDisallowedFields('photo', 'address'),
    });
    expect(blocking.bindSync(formDataOf('', { photo, address })).orThrow()).toEqual({});
  });
});

describe('flat keys, given to a DataBinder', () => {
  it.each([
    [
      { 'address.city': 'Oslo', age: 20 },
      { address: { city: 'Oslo' }, age: 20 },
    ],
    [{ 'address.city': 'Oslo', address: { zip: 1 } }, { address: { city: 'Oslo', zip: 1 } }],
    [{ 'stops[0].zip': '1', 'stops[1]': { zip: 2 } }, { stops: [{ zip: 1 }, { zip: 2 }] }],
    [{ "prices['a.b']": 1, 'prices["7"]': 2 }, { prices: { 'a.b': 1, 7: 2 } }],
    [{ 'address.extra': { 0: [] } }, { address: { extra: { 0: [] } } }],
    [
      { 'page.size': 5, prices: { 'a.b': 1 } },
      { size: 5, prices: { 'a.b': 1 } },
    ],
  ])('binds %j', (input, expected) => {
    expect(bindWithBinder(input).orThrow()).toEqual(expected);
  });

  it('reports a value that is given twice, or is wrong, at its path', () => {
    const result = bindWithBinder({ 'address.zip': 1, address: { zip: 2 }, 'stops[0].zip': 'x' });
    expect(errorsOf(result)).toEqual(['address.zip typeMismatch', 'stops[0].zip typeMismatch']);
  });

  it('keeps the rest of an existing object, and obeys field lists', () => {
    const order = compile(Order)
      .bindSync({ address: { city: 'Oslo', zip: 1 } })
      .orThrow();
    const binder = new DataBinder(order);
    binder.setDisallowedFields('address.zip');
    binder.bind({ 'address.city': 'Bergen', 'address.zip': 2 });
    expect(order).toEqual({ address: { city: 'Bergen', zip: 1 } });
  });

  it('reaches the class that a tag picks', () => {
    const binder = new DataBinder(oneOf('kind', { order: Order }));
    binder.bind({ kind: 'order', 'stops[0].zip': 1 });
    expect(binder.getTarget()).toEqual({ kind: 'order', stops: [{ zip: 1 }] });
  });
});
