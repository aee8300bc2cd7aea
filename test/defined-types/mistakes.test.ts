import {
  anyOf,
  body,
  compile,
  createBinding,
  type DataBinder,
  DateTimeFormat,
  defineConstraint,
  defineType,
  dtoOf,
  Each,
  type FieldType,
  group,
  Min,
  optional,
  required,
  serialize,
  Size,
  Trim,
  UploadedFile,
} from 'express-databinder';
import { expect, it } from 'vitest';
import { postJson } from '../support/http';
import { Day, Money, Sort, Tags } from './support';

const define = (more: object) =>
  defineType({ name: 'Code', from: String, ...more } as never) as FieldType;
const orderWith = (code: unknown) => dtoOf('Order', { code } as { code: FieldType });
const both = { parse: String, write: String };
const Lookup = defineConstraint({ name: 'Lookup', isValid: async (_: unknown) => true });

it.each([
  ['a parse without write', { parse: String }, /no way back\. Add write/],
  ['a write without parse', { write: String }, /Add parse/],
  ['an is without parse', { is: () => true }, /Add parse/],
  ['an async parse', { ...both, parse: async () => 1 }, /parse must be a synchronous.*constraint/],
  ['an async write', { ...both, write: async () => '' }, /write must be a synchronous/],
  ['a file', { from: [UploadedFile] }, /from cannot be a file\. Use composeConstraints/],
  ['a constraint that does not fit', { from: Boolean, constraints: [Size({ max: 1 })] }, /@Size/],
  [
    'a grouped constraint',
    { constraints: [Size({ max: 1, groups: [group('Create')] })] },
    /@Size has groups.*Put it on the field/,
  ],
  ['an async constraint', { constraints: [Lookup()] }, /@Lookup is async.*Put it on the field/],
  ['one before a parse', { ...both, constraints: [Lookup()] }, /@Lookup is async/],
  ['one for each element', { from: [String], constraints: [Each(Lookup())] }, /@Lookup is async/],
  ['one in a DTO', { ...both, from: { a: required(String, Lookup()) } }, /@Lookup is async/],
])('refuses %s, and names the class and the field', (_, more, message) => {
  for (const setUp of [body, compile] as ((type: FieldType) => unknown)[]) {
    const start = () => setUp(orderWith(define(more)));
    expect(start).toThrow(message);
    expect(start).toThrow('Order.code');
  }
});

it('refuses a mistake in a type that is only written', () => {
  const Order = orderWith(optional(define({ parse: String }), { readOnly: true }));
  expect(() => body(Order)).toThrow('Add write');
  expect(() => serialize(Order, { code: 'a' })).toThrow('Add write');
});

it('refuses a bad name and an unknown option at once', () => {
  expect(() => define({ name: 'Order code' })).toThrow('defineType needs a name');
  expect(() => define({ format: String })).toThrow('format');
});

it.each([
  ['@Min', () => required(Money, Min(1) as never)],
  ['@Size', () => required(Tags, Size({ max: 1 }) as never)],
  ['@Min', () => required([Money], Each(Min(1)) as never)],
])('refuses %s on a parsed value, and points to constraints', (name, field) => {
  expect(() => body(orderWith(field()))).toThrow(new RegExp(`Order\\.code: ${name}.*constraints`));
});

it('refuses @Trim on a parsed value', () => {
  expect(() => body(orderWith(required(Money, Trim() as never)))).toThrow('Order.code: @Trim');
});

it('refuses @DateTimeFormat on a parsed value', () => {
  const field = required(Day, DateTimeFormat('dd/MM/yyyy') as never);
  expect(() => body(orderWith(field))).toThrow('Order.code: @DateTimeFormat');
});

it('refuses a member of an anyOf that has no is', () => {
  expect(() => body(orderWith(anyOf(Sort, [Sort])))).toThrow(
    /Order\.code: .*Give its defineType an is/,
  );
});

it('refuses a field list that leads into a parsed value', () => {
  const Order = orderWith(define({ ...both, from: { secret: String } }));
  const initBinder = (binder: DataBinder) => binder.setDisallowedFields('code.secret');
  expect(() => body(Order, { initBinder })).toThrow('bound as a whole');
});

it('refuses a * that leads to a field in a parsed value, and takes one that leads to none', () => {
  const Order = dtoOf('Order', {
    code: define({ ...both, from: { secret: String } }),
    owner: { secret: String, role: String },
  });
  const denying = (path: string) => () =>
    body(Order, { initBinder: (binder) => binder.setDisallowedFields(path) });
  expect(denying('*.secret')).toThrow('bound as a whole');
  expect(denying('*.role')).not.toThrow();
});

it.each([
  ['setDisallowedFields', 'secret'],
  ['setRequiredFields', 'secret'],
  ['setAllowedFields', 'name'],
  ['setAllowedFields', 'other'],
] as const)("refuses an app's %s(%j) for a body that is parsed whole", (method, path) => {
  const Code = define({ ...both, from: { name: String, secret: String } });
  const api = createBinding({ initBinder: (binder) => binder[method](path) });
  expect(() => api.body(Code)).toThrow('bound as a whole');
  expect(() => api.body([Code] as FieldType)).toThrow('bound as a whole');
});

it.each([
  ['parse', { ...both, parse: () => Promise.resolve(1) }],
  [
    'constraint',
    {
      constraints: [
        defineConstraint({ name: 'Late', isValid: (_: string) => Promise.resolve(false) })(),
      ],
    },
  ],
])('is a server error if a %s returns a promise after all', async (_, more) => {
  expect((await postJson(orderWith(define(more)), { code: 'a' })).status).toBe(500);
});
