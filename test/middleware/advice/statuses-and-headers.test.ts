import express from 'express';
import {
  type AdviceOptions,
  bind,
  BindException,
  body,
  compile,
  controllerAdvice,
  dtoOf,
  Integer,
  Json,
  NotBlank,
  query,
  required,
  ResponseStatusException,
} from 'express-databinder';
import { describe, expect, it } from 'vitest';
import { echo, postJson, problemsOf, serve } from '../../support/http';

const User = dtoOf('User', { name: required(String, NotBlank()) });
const failWith = (error: unknown, options?: AdviceOptions) =>
  serve((app) => app.use((_req, _res, next) => next(error)), options).get('/');

describe('the option status', () => {
  const advice = { status: 422 };

  it('answers invalid input, with the title of that status in each format', async () => {
    const problem = await postJson(User, { name: ' ' }, {}, advice).expect(422);
    expect(problem.body).toMatchObject({ status: 422, title: 'Unprocessable Content' });
    const spring = await postJson(User, {}, {}, { ...advice, format: 'spring' }).expect(422);
    expect(spring.body).toMatchObject({ status: 422, error: 'Unprocessable Content' });
    await serve((app) => app.get('/', query({ page: Integer }), echo), advice)
      .get('/?page=x')
      .expect(422);
  });

  it('answers input with more errors than are listed', async () => {
    const response = await postJson([User], Array(150).fill({}), {}, advice);
    expect([response.status, response.body.truncated]).toEqual([422, true]);
  });

  it.each([
    ['{"name":', 400, 'malformedBody'],
    [undefined, 400, 'missingBody'],
    ['['.repeat(100) + ']'.repeat(100), 400, 'tooDeep'],
    [`"${'x'.repeat(2000)}"`, 413, 'bodyTooLarge'],
  ])('leaves its status to a body that cannot be read (%#)', async (text, status, code) => {
    const response = await postJson(Json, text, { limits: { bodyBytes: 1000 } }, advice);
    expect([response.status, response.body.errors[0].code]).toEqual([status, code]);
  });

  it('leaves it also beside an invalid query, and after express.json()', async () => {
    const client = serve((app) => {
      app.post('/both', bind({ query: { page: Integer }, body: User }), echo);
      app.post('/parsed', express.json(), body(User), echo);
    }, advice);
    const both = await client.post('/both').type('json').send('{').expect(400);
    expect(problemsOf(both)).toEqual(['page required', 'malformedBody']);
    await client.post('/parsed').type('json').send('{').expect(400);
    await client.post('/both').type('text').send('x').expect(415);
  });

  it('answers errors that are found later, unless the app has chosen a status', async () => {
    const result = compile(User).bindSync({});
    await failWith(new BindException(result), advice).expect(422);
    await failWith(new Error(), {
      ...advice,
      handlers: [[Error, () => new BindException(result)]],
    }).expect(422);
    await failWith(new BindException(result, 409), advice).expect(409);
    await failWith(new ResponseStatusException(400), advice).expect(400);
  });

  it.each([200, 500, 422.5, '422'])('cannot be %j', (status) => {
    expect(() => controllerAdvice({ status } as never)).toThrow(
      'status must be a status from 400 to 499',
    );
  });
});

describe('withHeaders', () => {
  it('has the advice send them, the later of one name winning', async () => {
    const exception = new ResponseStatusException(401)
      .withHeaders({ 'WWW-Authenticate': ['Bearer', 'Basic'], 'Retry-After': 1 })
      .withHeaders({ 'retry-after': 30 });
    const { headers } = await failWith(exception).expect(401);
    expect(headers).toMatchObject({ 'www-authenticate': 'Bearer, Basic', 'retry-after': '30' });
  });

  it("works from a handler, and leaves a subclass's own headers unsent", async () => {
    class Upstream extends ResponseStatusException {
      headers = { 'X-Secret': '1' };
    }
    const handler = () => new Upstream(503).withHeaders({ 'Retry-After': 5 });
    const { headers } = await failWith(new Error(), { handlers: [[Error, handler]] }).expect(503);
    expect([headers['retry-after'], headers['x-secret']]).toEqual(['5', undefined]);
  });

  it.each([
    [{ Link: 'a\r\nSet-Cookie: b' }, 'Link must be'],
    [{ Link: ['a', '€'] }, 'Link must be'],
    [{ Link: undefined }, 'Link must be'],
    [{ 'a b': '1' }, `"a b" is not a header's name`],
    [new Headers({ Link: 'a' }), 'takes an object'],
  ])('refuses %j', (headers, message) => {
    expect(() => new ResponseStatusException(401).withHeaders(headers as never)).toThrow(message);
  });
});

it('sends only the headers that belong to a status for an error without expose', async () => {
  const error = Object.assign(new Error('secret'), {
    status: 401,
    headers: {
      'www-authenticate': 'Bearer',
      Allow: 'GET',
      'Retry-After': 'a\nb',
      'Set-Cookie': 'a=1',
    },
  });
  const { headers } = await failWith(error, { otherErrors: 'answer', onServerError() {} }).expect(
    401,
  );
  expect(headers).toMatchObject({ 'www-authenticate': 'Bearer', allow: 'GET' });
  expect([headers['retry-after'], headers['set-cookie']]).toEqual([undefined, undefined]);
});
