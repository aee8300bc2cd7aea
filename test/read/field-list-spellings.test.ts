import {
  compile,
  createBinding,
  type DataBinder,
  dtoOf,
  type FieldType,
  InitBinder,
  Integer,
  Json,
  mapOf,
  omitOf,
  oneOf,
  optional,
  partialOf,
  toJsonSchema,
} from 'express-databinder';
import { describe, expect, it } from 'vitest';
import { echo, problemsOf, serve } from '../support/http';
import { captureWarnings, errorsOf } from '../support/results';

type Init = (binder: DataBinder) => void;
const deny =
  (...paths: string[]): Init =>
  (binder) =>
    binder.setDisallowedFields(paths);
const allow =
  (...paths: string[]): Init =>
  (binder) =>
    binder.setAllowedFields(paths);

const User = dtoOf('User', {
  name: optional(String),
  role: optional(String),
  isAdmin: optional(Boolean, { name: 'is_admin' }),
});
const Team = dtoOf('Team', {
  byId: optional(mapOf(User), { name: 'by_id' }),
  squads: optional(mapOf([mapOf(User)])),
  users: optional([User]),
  lead: optional(User),
  flags: optional(mapOf(Boolean)),
  notes: optional(mapOf(Json)),
});
const ada = { name: 'Ada', role: 'admin' };

const bind = (type: FieldType, initBinder: Init, input: unknown) =>
  compile(type, { initBinder }).bindSync(input);

async function post(controller: object, type: FieldType, input: object) {
  const { body } = createBinding().controller(controller);
  return serve((app) => app.post('/', body(type), echo))
    .post('/')
    .send(input);
}

describe('a path through a map', () => {
  it.each(['byId.role', 'byId[*].role', 'byId.*.role', 'byId.ro*', "byId['a'].role"])(
    'is blocked by %s',
    (path) => {
      const result = bind(Team, deny(path), { by_id: { a: ada } });
      expect(result.orThrow()).toEqual({ byId: { a: { name: 'Ada' } } });
      expect(result.getSuppressedFields()).toEqual(['byId[a].role']);
    },
  );

  it('does not take a wire name for a key', () => {
    const input = { by_id: { a: { name: 'Ada', is_admin: true } } };
    expect(bind(Team, deny('byId.is_admin'), input).orThrow()).toEqual({
      byId: { a: { name: 'Ada' } },
    });
  });

  it('passes through any number of maps and lists', () => {
    expect(bind(Team, deny('squads.role'), { squads: { a: [{ b: ada }] } }).orThrow()).toEqual({
      squads: { a: [{ b: { name: 'Ada' } }] },
    });
  });

  it('allows a field of each value, and not the key of that name', () => {
    expect(bind(Team, allow('byId.name'), { by_id: { a: ada, name: ada } }).orThrow()).toEqual({
      byId: { a: { name: 'Ada' }, name: { name: 'Ada' } },
    });
  });

  it('does not allow the key with the name of an omitted field', () => {
    const type = mapOf(omitOf(User, ['isAdmin']));
    expect(bind(type, allow('isAdmin', 'name'), { isAdmin: ada }).orThrow()).toEqual({
      isAdmin: { name: 'Ada' },
    });
  });

  it('takes a name that no field has for a key', () => {
    expect(bind(Team, allow('byId.a'), { by_id: { a: ada, b: ada } }).orThrow()).toEqual({
      byId: { a: ada },
    });
  });

  it('requires a field of each value that is sent', () => {
    const errorsFor = (input: object) =>
      errorsOf(bind(Team, (binder) => binder.setRequiredFields('byId.name'), input));
    expect([{}, { by_id: { a: ada, b: {} } }].map(errorsFor)).toEqual([
      [],
      ['byId[b].name required'],
    ]);
  });

  it('leads to a converter', () => {
    const init: Init = (binder) => binder.registerConverter('byId.role', () => 'guest');
    expect(bind(Team, init, { by_id: { a: ada } }).orThrow()).toEqual({
      byId: { a: { name: 'Ada', role: 'guest' } },
    });
  });

  it('is left out of the schema', () => {
    const schemaOf = (initBinder: Init) =>
      JSON.stringify(
        compile(mapOf(User), { initBinder })['~standard'].jsonSchema.input({ target: 'draft-07' }),
      );
    expect(JSON.stringify(toJsonSchema(mapOf(User)))).toContain('"role":{"type"');
    expect(schemaOf(deny('role'))).not.toContain('"role":{"type"');
  });
});

it.each([
  ["flags['admin']", 'admin'],
  ['flags["admin"]', 'admin'],
  ["flags['a.b[0]']", 'a.b[0]'],
  ['flags["it\'s"]', "it's"],
  ["flags['']", ''],
])('blocks the quoted key in %s', (path, key) => {
  expect(bind(Team, deny(path), { flags: { [key]: true, other: true } }).orThrow()).toEqual({
    flags: { other: true },
  });
});

describe("a controller's list", () => {
  const admin = { name: 'Ada', is_admin: true };

  it.each([
    ['is_admin', User, admin],
    ['is_*', User, admin],
    ['is_admin', partialOf(User), admin],
    ['is_admin', oneOf('kind', { user: User }), { kind: 'user', ...admin }],
    ['by_id.is_admin', Team, { by_id: { a: admin } }],
    ['by_id[*].isAdmin', Team, { by_id: { a: admin } }],
    ['users.*.is_admin', Team, { users: [admin] }],
    ["lead['is_admin']", Team, { lead: admin }],
  ])('blocks the field that %s spells as a client would', async (path, type, input) => {
    const { text } = await post({ initBinder: deny(path) }, type, input);
    expect(text).toContain('"name":"Ada"');
    expect(text).not.toContain('isAdmin');
  });

  it('blocks a wire name that holds a dot', async () => {
    const type = { id: Integer, role: optional(String, { name: 'user.role' }) };
    const input = { id: 1, 'user.role': 'admin' };
    expect((await post({ initBinder: deny('user.role') }, type, input)).body).toEqual({ id: 1 });
  });

  it('allows and requires a field by its wire name', async () => {
    const initBinder: Init = (binder) => {
      binder.setAllowedFields('is_admin');
      binder.setRequiredFields('is_admin');
    };
    expect((await post({ initBinder }, User, admin)).body).toEqual({ isAdmin: true });
    expect(problemsOf(await post({ initBinder }, User, {}))).toEqual(['is_admin required']);
  });

  it("allows the property, and blocks both, where one field's wire name is another's property", async () => {
    const type = {
      title: optional(String, { name: 't' }),
      rank: optional(String, { name: 'title' }),
    };
    const input = { t: 'a', title: 'b' };
    expect((await post({ initBinder: allow('title') }, type, input)).body).toEqual({ title: 'a' });
    expect((await post({ initBinder: deny('title') }, type, input)).body).toEqual({});
  });

  it("does not take another class's field for a key of a map", async () => {
    const response = await post({ initBinder: allow('name', 'title') }, mapOf(User), {
      title: ada,
    });
    expect(response.body).toEqual({ title: { name: 'Ada' } });
  });

  it.each([
    ['Role', User, 'does not name role, since letter case counts'],
    ['users.0.role', Team, 'names one element of a list'],
    ['notes[*].role', Team, 'leads into a Json field'],
    ['kind', oneOf('kind', { user: User }), 'names the tag of a oneOf'],
  ])('warns once that %s blocks nothing', (path, type, cause) => {
    const warnings = captureWarnings();
    const { body } = createBinding().controller({ initBinder: deny(path, 'elsewhere') });
    body(type);
    body(type);
    expect(warnings).toEqual([expect.stringContaining(cause)]);
  });
});

describe('@InitBinder for a class', () => {
  class Users {
    @InitBinder(User) users(binder: DataBinder) {
      binder.setDisallowedFields('role', 'is_admin');
    }
  }
  const sent = { ...ada, is_admin: true };

  it.each([
    [mapOf(User), { a: sent }, { a: { name: 'Ada' } }],
    [[mapOf(partialOf(User))] as const, [{ a: sent }], [{ a: { name: 'Ada' } }]],
    [mapOf([omitOf(User, ['isAdmin'])]), { a: [sent] }, { a: [{ name: 'Ada' }] }],
  ])('reaches its objects in maps and lists, case %#', async (type, input, expected) => {
    expect((await post(new Users(), type, input)).body).toEqual(expected);
  });
});

it("filters a converter's plain object, and warns once of an instance, which it cannot filter", () => {
  const warnings = captureWarnings();
  const binderWith = (convert: (sent: unknown) => unknown) =>
    compile(Team, {
      initBinder(binder) {
        binder.setDisallowedFields('lead.role');
        binder.registerConverter(User, convert);
      },
    });
  const plain = binderWith((sent) => sent);
  expect(plain.bindSync({ lead: ada }).orThrow()).toEqual({ lead: { name: 'Ada' } });
  const instances = binderWith((sent) => Object.assign(new User(), sent));
  instances.bindSync({ users: [ada] });
  expect(warnings).toEqual([]);
  instances.bindSync({ lead: ada });
  instances.bindSync({ lead: ada });
  expect(warnings).toEqual([expect.stringContaining('returned an instance of User')]);
});
