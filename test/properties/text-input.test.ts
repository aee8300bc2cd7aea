import express from 'express';
import {
  bound,
  compile,
  controllerAdvice,
  dtoOf,
  form,
  headers,
  Integer,
  Json,
  mapOf,
  nullable,
  oneOf,
  optional,
  type Problem,
  query,
} from 'express-databinder';
import fc from 'fast-check';
import request from 'supertest';
import { afterAll, describe, expect, it } from 'vitest';
import { echo, problemsOf } from '../support/http';
import { errorsOf } from '../support/results';

const User = dtoOf('User', {
  name: optional(String),
  admin: optional(Boolean),
  ids: optional([Integer]),
});
const Team = dtoOf('Team', {
  name: optional(String),
  admin: optional(Boolean),
  at: optional(Date),
  ids: optional([Integer]),
  tags: optional([nullable(String)], { separator: '|' }),
  user: optional(User),
  users: optional([User]),
  byId: optional(mapOf(User)),
  pick: optional(oneOf('kind', { user: User })),
  extra: optional(Json),
});
const InHeaders = dtoOf('InHeaders', { at: optional(Date), tags: optional([String]) });

const server = express()
  .post('/', form(Team), echo)
  .get('/', query(Team), (req, res) => void res.json(req.query))
  .get('/headers', headers(InHeaders), (req, res) => void res.json(bound(req, InHeaders)))
  .use(controllerAdvice())
  .listen(0, '127.0.0.1');
afterAll(() => void server.close());

const NAMES = [
  'name',
  'admin',
  'at',
  'ids',
  'tags',
  'user',
  'users',
  'byId',
  'pick',
  'extra',
  'kind',
];
const name = fc.constantFrom(...NAMES, 'admin', '__proto__', 'constructor');
const step = fc.oneof(
  name.chain((one) => fc.constantFrom(`.${one}`, `[${one}]`, `['${one}']`, `["${one}"]`)),
  fc.constantFrom('[]', '[0]', '[1]', '[99999999999]', '{}', '[', ']', '.', "['"),
);
const key = fc
  .tuple(fc.constantFrom('', '', '', '_'), name, fc.array(step, { maxLength: 3 }))
  .map(([prefix, first, steps]) => prefix + first + steps.join(''));
const value = fc.oneof(
  fc.constantFrom('', 'on', '0', '1', 'user', '4,5', 'a|b', '{', '[]', '2031-03-04T09:30 02:00'),
  fc.constantFrom(
    '{"admin":true}',
    '[{"admin":true}]',
    '{"a":{"admin":true}}',
    '{"__proto__":{"admin":true}}',
  ),
  fc.json({ maxDepth: 2 }),
  fc.string({ maxLength: 4 }),
);
const forms = fc
  .array(fc.tuple(key, value), { maxLength: 6 })
  .map((pairs) => new URLSearchParams(pairs));
const seeded = (numRuns: number) => ({ seed: 13, numRuns });

describe('any form', () => {
  it('binds alike with generated code and plain loops, and never reaches a blocked field', () => {
    const [generated, plain] = [true, false].map((codegen) =>
      compile(Team, {
        codegen,
        initBinder: (binder) =>
          binder.setDisallowedFields(
            'admin',
            'user.admin',
            'users[*].admin',
            'byId[*].admin',
            'pick.admin',
            'extra',
          ),
      }),
    );
    fc.assert(
      fc.property(forms, (input) => {
        const [first, second] = [generated, plain].map((binder) => {
          const result = binder!.bindSync(input);
          return { errors: errorsOf(result), target: result.getTarget() };
        });
        expect(first).toEqual(second);
        expect(JSON.stringify(first?.target)).not.toMatch(/"admin":(?:true|false)/);
        expect('admin' in {}).toBe(false);
      }),
      seeded(3000),
    );
  });

  it('has the same result on a route as without Express', async () => {
    const teams = compile(Team);
    await fc.assert(
      fc.asyncProperty(forms, async (input) => {
        const result = teams.bindSync(input);
        const response = await request(server).post('/').type('form').send(input.toString());
        expect(response.status).toBe(result.hasErrors() ? 400 : 200);
        if (result.hasErrors())
          expect((response.body as Problem).errors.map(({ code }) => code)).toEqual(
            result.getAllErrors().map(({ code }) => code),
          );
        else expect(response.text).toBe(JSON.stringify(result.getTarget()));
      }),
      seeded(200),
    );
  });
});

describe('any query', () => {
  it('gets a 200, or a 400 with errors', async () => {
    await fc.assert(
      fc.asyncProperty(forms, fc.boolean(), async (input, hasFlags) => {
        const search = hasFlags ? input.toString().replace(/=(?=&|$)/g, '') : input.toString();
        const response = await request(server).get(`/?${search}`);
        expect(response.status).toBe(problemsOf(response).length > 0 ? 400 : 200);
      }),
      seeded(200),
    );
  });

  it('gives the integers that were joined with commas', async () => {
    await fc.assert(
      fc.asyncProperty(
        fc.array(fc.integer({ min: -2000, max: 2000 }), { minLength: 1 }),
        async (ids) => {
          expect((await request(server).get(`/?ids=${ids.join()}`)).body).toEqual({ ids });
        },
      ),
      seeded(50),
    );
  });
});

it('reads back the dates and the lists that were written into headers', async () => {
  const text = fc.stringMatching(/^[a-z ,;="]{0,6}$/);
  const element = fc.oneof(
    fc.stringMatching(/^[a-z]{1,4}$/),
    text.map((one) => JSON.stringify(one)),
    text.map((one) => `<${one}>`),
  );
  await fc.assert(
    fc.asyncProperty(fc.nat(), fc.array(element), async (seconds, tags) => {
      const at = new Date(seconds * 1000);
      const response = await request(server)
        .get('/headers')
        .set({ at: at.toUTCString(), tags: tags.join(', ') });
      expect(response.body).toEqual({ at: at.toISOString(), tags });
    }),
    seeded(100),
  );
});
