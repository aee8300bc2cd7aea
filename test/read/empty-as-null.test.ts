import { Ajv2020 } from 'ajv/dist/2020.js';
import {
  compile,
  type CompileOptions,
  DataBinder,
  dtoOf,
  Email,
  enumOf,
  Integer,
  Json,
  mapOf,
  NotNull,
  nullable,
  optional,
  partialOf,
  required,
  Size,
  Trim,
} from 'express-databinder';
import { describe, expect, it } from 'vitest';
import { errorsOf } from '../support/results';

const Address = dtoOf('Address', { city: optional(String) });
const Profile = dtoOf('Profile', {
  motto: optional(String, Size({ min: 3 })),
  email: optional(String, Trim(), Email()),
  note: optional(nullable(String)),
  role: optional(String, { default: 'member' }),
  age: optional(Integer),
  extra: optional(Json),
  tags: optional([nullable(String)], Trim()),
  labels: optional(mapOf(String)),
  address: optional(Address),
});

const bind = (input: object, options?: CompileOptions) =>
  compile(Profile, { emptyAsNull: true, ...options }).bindSync(input);

describe('emptyAsNull', () => {
  it('treats an empty string as it treats null', () => {
    const input = {
      motto: '',
      note: '',
      role: '',
      age: '',
      extra: '',
      tags: ['', 'a'],
      address: { city: '' },
    };
    const expected = { note: null, role: 'member', extra: null, tags: [null, 'a'], address: {} };
    expect(bind(input).orThrow()).toEqual(expected);
    expect(bind(input, { strict: true }).orThrow()).toEqual(expected);
    expect(errorsOf(bind({ labels: { a: '' } }))).toEqual(['labels[a] NotNull']);
    const patches = compile(partialOf(Profile), { emptyAsNull: true });
    expect(errorsOf(patches.bindSync({ motto: '' }))).toEqual(['motto NotNull']);
  });

  it('keeps white space unless trimStrings or @Trim takes it off', () => {
    const input = { note: ' ', email: ' ', tags: [' '] };
    expect(bind(input).orThrow()).toEqual({ note: ' ', tags: [null], role: 'member' });
    expect(bind(input, { trimStrings: true }).orThrow().note).toBeNull();
  });

  it('keeps only an empty string from a converter', () => {
    const initBinder: CompileOptions['initBinder'] = (binder) =>
      binder.registerConverter(String, (text) => `<${String(text)}>`);
    expect(bind({ motto: ' ', note: '' }, { initBinder }).orThrow()).toMatchObject({
      motto: '< >',
      note: null,
    });
  });

  it.each([
    [{ motto: ' ' }, 'motto'],
    [{ note: ' ' }, 'note'],
    [{ role: '' }, 'role'],
    [{ address: { city: ' ' } }, 'address.city'],
    [{ 'address.city': ' ' }, 'address.city'],
    [{ labels: { a: ' ' } }, 'labels[a]'],
  ])('makes setRequiredFields refuse %j', (input, path) => {
    const binder = new DataBinder(Profile, { emptyAsNull: true, trimStrings: true });
    binder.setRequiredFields(path);
    binder.bind(input);
    expect(errorsOf(binder.validateSync())).toEqual([`${path} required`]);
  });

  it('agrees with the JSON Schema on where an empty string is refused', () => {
    const fields = [
      required(String),
      optional(String),
      optional(String, NotNull()),
      required(nullable(String)),
      required(enumOf(['', 'a'])),
      optional(Json, NotNull()),
      required([String]),
      required([nullable(String)]),
    ];
    for (const v of fields) {
      const binder = compile({ v }, { emptyAsNull: true });
      const accepts = new Ajv2020({ strict: false }).compile(
        binder['~standard'].jsonSchema.input({ target: 'draft-2020-12' }),
      );
      for (const input of [{ v: '' }, { v: [''] }, { v: 'a' }]) {
        expect([input, accepts(input)]).toEqual([input, !binder.bindSync(input).hasErrors()]);
      }
    }
  });
});
