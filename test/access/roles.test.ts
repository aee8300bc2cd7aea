import type express from 'express';
import {
  bind,
  body,
  compile,
  DataBinder,
  dtoOf,
  Field,
  group,
  Integer,
  Min,
  optional,
  required,
  serialize,
  toJsonSchema,
  validate,
  type ValidationContext,
} from 'express-databinder';
import { describe, expect, it, vi } from 'vitest';
import { schemasOf } from '../support/documents';
import { echo, postJson, problemsOf, serve } from '../support/http';
import { errorsOf } from '../support/results';
import { sendThrough, SOURCES } from '../support/sources';

const unlessAdmin = ({ request }: ValidationContext) => request?.headers['x-role'] !== 'admin';
const as = (role: string) => ({ request: { headers: { 'x-role': role } } });

class Member {
  @Field(String) name?: string;
  @Field(Integer, { readOnly: unlessAdmin, required: true }) @Min(1) level!: number;
  @Field(String, { writeOnly: unlessAdmin, required: true }) email!: string;
}
const member = { name: 'Ada', level: 9, email: 'ada@example.com' };

describe('a readOnly function', () => {
  it('decides for each request, however many came before', async () => {
    const client = serve((app) => app.post('/', body(Member, { unknownFields: 'reject' }), echo));
    const levels = [];
    for (const role of ['guest', 'admin', 'guest', 'admin'])
      levels.push((await client.post('/').set('x-role', role).send(member)).body.level);
    expect(levels).toEqual([undefined, 9, undefined, 9]);
  });

  it('has the field required and checked only where it is open', async () => {
    const client = serve((app) => app.post('/', body(Member), echo));
    const problems = async (role: string, level?: number) =>
      problemsOf(await client.post('/').set('x-role', role).send({ email: 'a', level }));
    expect(await problems('admin')).toEqual(['level required']);
    expect(await problems('admin', 0)).toEqual(['level Min']);
    expect(await problems('guest')).toEqual([]);
    expect(await problems('guest', 0)).toEqual([]);
  });

  it.each(SOURCES.filter((source) => source !== 'params'))('decides for %s', async (source) => {
    const type = {
      open: optional(Integer, { readOnly: () => false }),
      closed: optional(Integer, { readOnly: () => true }),
    };
    const { value, suppressed } = await sendThrough(source, type, { open: '1', closed: '2' });
    expect(value).toEqual({ open: 1 });
    expect(suppressed).toEqual(['closed']);
  });

  it.each([undefined, null, 0, '', 'false', Promise.resolve(false)])(
    'does not open the field with the result %o',
    (answer) => {
      const type = { level: optional(Integer, { readOnly: (() => answer) as never }) };
      expect(compile(type).bindSync({ level: 9 }).orThrow()).toEqual({});
    },
  );

  it('is called once for all fields, elements and parts of a request', async () => {
    const readOnly = vi.fn(() => false);
    const Line = dtoOf('Line', {
      a: optional(Integer, { readOnly }),
      b: optional(Integer, { readOnly }),
    });
    const client = serve((app) => app.post('/', bind({ query: Line, body: [Line] }), echo));
    expect(readOnly).not.toHaveBeenCalled();
    const response = await client.post('/?a=1').send([{ a: 1, b: 2 }, { a: 3 }]);
    expect(response.body).toEqual([{ a: 1, b: 2 }, { a: 3 }]);
    expect(readOnly).toHaveBeenCalledTimes(1);
  });

  it('is called once for the middleware of one request, and again for the next', async () => {
    const readOnly = vi.fn(() => false);
    const Line = dtoOf('Line', { a: optional(Integer, { readOnly }) });
    const client = serve((app) => app.post('/', bind({ query: Line }), bind({ body: Line }), echo));
    expect((await client.post('/?a=1').send({ a: 2 })).body).toEqual({ a: 2 });
    expect(readOnly).toHaveBeenCalledTimes(1);
    await client.post('/').send({});
    expect(readOnly).toHaveBeenCalledTimes(2);
  });

  it('is called once by a DataBinder, and not by validate', async () => {
    const readOnly = vi.fn(() => false);
    const binder = new DataBinder({ a: optional(Integer, { readOnly }) });
    binder.bind({ a: 1 });
    const value = binder.validateSync().orThrow();
    await validate(value);
    expect(value).toEqual({ a: 1 });
    expect(readOnly).toHaveBeenCalledTimes(1);
  });

  it('is a server error if it throws', async () => {
    const readOnly = () => {
      throw new Error('no session');
    };
    const response = await postJson({ a: optional(Integer, { readOnly }) }, { a: 1 });
    expect([response.status, response.body]).toEqual([500, { passedOn: 'no session' }]);
  });

  describe('that asks for a group', () => {
    const Admin = group('Admin');
    const type = {
      level: optional(Integer, { readOnly: ({ groups }) => !groups.includes(Admin) }),
    };

    it('is asked again by a later middleware that has other groups', async () => {
      const asAdmin = bind({ query: type }, { groups: [Admin] });
      const client = serve((app) => app.post('/', asAdmin, bind({ body: type }), echo));
      expect((await client.post('/?level=9').send({ level: 9 })).body).toEqual({});
    });

    it('gets those of compile and of a DataBinder', () => {
      const bindWith = (groups: (typeof Admin)[]) => {
        const binder = new DataBinder(type, { groups });
        binder.bind({ level: 9 });
        return [binder.getTarget(), compile(type, { groups }).bindSync({ level: 9 }).getTarget()];
      };
      expect(bindWith([Admin])).toEqual([{ level: 9 }, { level: 9 }]);
      expect(bindWith([])).toEqual([{}, {}]);
    });

    it('gets those that a function has chosen', async () => {
      const groups = vi.fn(() => [Admin]);
      expect((await postJson(type, { level: 9 }, { groups })).body).toEqual({ level: 9 });
      expect(groups).toHaveBeenCalledTimes(1);
    });
  });

  it('sees what an earlier middleware has put on the request', async () => {
    const signIn: express.RequestHandler = (req, _res, next) => {
      req.headers['x-role'] = 'admin';
      next();
    };
    const client = serve((app) => app.post('/', signIn, body(Member), echo));
    expect((await client.post('/').send(member)).body).toEqual(member);
  });

  it('leaves the constraints to validate, whatever it would say', async () => {
    const result = await validate(Object.assign(new Member(), { level: 0 }));
    expect(errorsOf(result)).toContain('level Min');
  });
});

describe('a writeOnly function', () => {
  const { email: _, ...shown } = member;

  it('gets the request that serialize was given', () => {
    for (let round = 0; round < 100; round++) {
      expect(serialize(Member, member, as('admin'))).toEqual(member);
      expect(serialize(Member, member, as('guest'))).toEqual(shown);
    }
    expect(serialize(Member, member)).toEqual(shown);
  });

  it('is called once for a response', () => {
    const writeOnly = vi.fn(() => false);
    const Row = dtoOf('Row', { a: required(Integer, { writeOnly }) });
    expect(serialize([Row], [{ a: 1 }, { a: 2 }])).toEqual([{ a: 1 }, { a: 2 }]);
    expect(writeOnly).toHaveBeenCalledTimes(1);
  });

  it('opens the field only with false, and lets an error through', () => {
    const write = (writeOnly: () => unknown) =>
      serialize({ a: required(Integer, { writeOnly: writeOnly as never }) }, { a: 1 });
    expect(write(() => undefined)).toEqual({});
    expect(() => write(() => JSON.parse('{'))).toThrow(SyntaxError);
  });

  it('may stand beside readOnly: true', () => {
    const type = { cost: required(Integer, { readOnly: true, writeOnly: unlessAdmin }) };
    expect(serialize(type, { cost: 3 }, as('admin'))).toEqual({ cost: 3 });
    expect(serialize(type, { cost: 3 }, as('guest'))).toEqual({});
    expect(compile(type).bindSync({ cost: 3 }).orThrow()).toEqual({});
  });
});

it('has both kinds of field in both schemas, optional where the function decides', () => {
  const { request, response } = schemasOf(Member);
  for (const schema of [request, response, toJsonSchema(Member)]) {
    expect(Object.keys(schema.properties)).toEqual(['name', 'level', 'email']);
    expect(JSON.stringify(schema)).not.toMatch(/readOnly|writeOnly/);
  }
  expect(request.required).toEqual(['email']);
  expect(response.required).toEqual(['level']);
});

describe('hundreds of functions', () => {
  it('each decide about their own field, and the same answers are planned once', () => {
    const indices = Array.from({ length: 600 }, (_, index) => index);
    const fields = indices.map((index) => [
      `f${index}`,
      optional(String, { readOnly: () => index % 7 === 0 }),
    ]);
    const naming = vi.fn((property: string) => property);
    const binder = compile(dtoOf('Wide', Object.fromEntries(fields)), { naming });
    const input = Object.fromEntries(indices.map((index) => [`f${index}`, 'a']));
    expect(binder.bindSync(input).getSuppressedFields()).toEqual(
      indices.filter((index) => index % 7 === 0).map((index) => `f${index}`),
    );
    naming.mockClear();
    binder.bindSync(input);
    expect(naming).not.toHaveBeenCalled();
  });
});
