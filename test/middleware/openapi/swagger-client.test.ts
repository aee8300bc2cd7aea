import { once } from 'node:events';
import type { Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { Validator } from '@seriousme/openapi-schema-validator';
import { Type } from 'class-transformer';
import { IsArray, IsString, ValidateNested } from 'class-validator';
import express, { type RequestHandler } from 'express';
import * as db from 'express-databinder';
import { classValidator } from 'express-databinder/class-validator';
import fc from 'fast-check';
import SwaggerClient from 'swagger-client';
import { afterAll, describe, expect, it } from 'vitest';
import {
  eitherOf,
  anyOf,
  fieldOf,
  JSON_VALUES,
  listOf,
  mapOf,
  nullable,
  objectOf,
  singleValues,
  type TypedValues,
  unionOf,
} from '../../support/typed-values';

const validator = new Validator();
const servers: Server[] = [];
afterAll(() => servers.forEach((server) => server.close().closeAllConnections()));

/** Serves the routes with their document, and gives a function that calls one as swagger-client does. */
async function clientOf(
  routes: (app: express.Express) => void,
  options?: Partial<db.OpenApiOptions>,
) {
  const app = express();
  routes(app);
  const server = app.listen(0, '127.0.0.1');
  servers.push(server);
  await once(server, 'listening');
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  const info = { title: 'Test', version: '1' };
  const document = db.toOpenApi(app, { info, servers: [{ url }], ...options });
  app.get('/openapi.json', (_req, res) => void res.json(document));
  app.use(db.controllerAdvice({ includeRejectedValue: true }));
  expect(await validator.validate(structuredClone(document))).toEqual({ valid: true });
  const { spec, errors } = await SwaggerClient.resolve({ url: `${url}/openapi.json` });
  expect(errors).toEqual([]);
  const call = (operationId: string, values: object) =>
    SwaggerClient.execute({ spec, operationId, ...values }).catch((error) => {
      throw new Error(`${operationId}: ${error.response?.url} ${error.response?.text ?? error}`);
    });
  return { call, document };
}

let received: unknown;
const keep =
  (type: db.Class): RequestHandler =>
  (req, res) => {
    received = db.bound(req, type);
    res.status(204).end();
  };

// None is empty, because swagger-client leaves out an empty query parameter.
const ANY_TEXT = fc
  .array(fc.constantFrom(...'aZ7 ,;&=+%#?/.[]{}"\\|:é日😀'), { maxLength: 6 })
  .map((characters) => `x${characters.join('')}x`);
// swagger-client does not escape a percent sign in a cookie.
const COOKIE_TEXT = ANY_TEXT.map((text) => text.replaceAll('%', ''));
// A header holds ASCII, and OpenAPI has no way to escape the comma in a list of headers.
const HEADER_TEXT = fc.stringMatching(/^x[a-z ;=&%/]{0,6}x$/);

type Values = { value: db.Json };

function eachMemberOf(a: TypedValues, b: TypedValues): TypedValues[] {
  const { name, type } = eitherOf(a, b);
  return [a, b].map((member) => ({
    name: `${member.name} of ${name}`,
    type,
    values: member.values,
  }));
}

function casesFor(strings: fc.Arbitrary<string>, isJson: boolean): TypedValues[] {
  const singles = singleValues(strings);
  const [text, number, integer] = singles as [TypedValues, TypedValues, TypedValues];
  const day = singles.find(({ name }) => name === 'LocalDate')!;
  // Only JSON can spell an empty list or map.
  const least = isJson ? 0 : 1;
  const separated = (separator: string): TypedValues => ({
    ...listOf({ ...text, values: fc.stringMatching(/^x[a-z]{0,3}$/) }, least),
    name: `[String] with the separator "${separator}"`,
    rules: [{ separator }],
  });
  const json = { ...JSON_VALUES, values: isJson ? JSON_VALUES.values : strings };
  return [
    ...singles,
    ...singles.map((single) => listOf(single, least)),
    ...singles.map((single) => objectOf(single)),
    json,
    ...[',', '|', ' ', ':'].map(separated),
    ...(isJson ? [nullable(text)] : []),
    mapOf(text, least),
    mapOf(number, least),
    mapOf(listOf(text)),
    mapOf(objectOf(integer)),
    listOf(listOf(text)),
    listOf(listOf(number)),
    listOf(objectOf(text, integer)),
    objectOf(listOf(text), nullable(integer)),
    objectOf(objectOf(text), { ...JSON_VALUES, values: fc.array(fc.nat()) }),
    unionOf(objectOf(text), objectOf(integer)),
    unionOf(objectOf(integer), objectOf(text)),
    unionOf(objectOf(text), objectOf(listOf(integer))),
    listOf(unionOf(objectOf(text), objectOf(integer))),
    anyOf(integer, { name: 'all', type: db.enumOf(['all']), values: fc.constant('all') }),
    anyOf(text, objectOf(text)),
    anyOf(text, listOf(text, least)),
    anyOf(integer, listOf(integer, least), mapOf(text, least)),
    anyOf(objectOf(text), listOf(objectOf(text), least)),
    listOf(anyOf(text, objectOf(integer)), least),
    // Outside JSON, a String member would also take the digits of a number.
    ...eachMemberOf(integer, isJson ? text : day),
    ...eachMemberOf(text, objectOf(integer)),
    ...eachMemberOf(text, listOf(text)),
    ...eachMemberOf(integer, listOf(integer)),
    ...eachMemberOf(text, objectOf(listOf(text))),
    listOf(eitherOf(integer, isJson ? text : day), least),
    listOf(eitherOf(text, objectOf(integer))),
  ];
}

// Given a list for a JSON parameter, swagger-client parses each element, which would round "1.50".
// It sends a string as it is, and Swagger UI gives it one.
const asParameters = ({ value }: Values, isJson: boolean) => ({
  parameters: { value: isJson && Array.isArray(value) ? JSON.stringify(value) : value },
});
// It does the same to the strings of a form that it is given as an object.
const asBody = (requestContentType: string) => (json: Values) => ({
  requestContentType,
  requestBody: JSON.stringify(json),
});
const MULTIPART = 'multipart/form-data';

type Binder = (type: db.Class) => unknown;
const SOURCES: [
  name: string,
  bind: Binder,
  call: (json: Values, isJson: boolean) => object,
  cases: TypedValues[],
][] = [
  ['a JSON body', db.body, asBody('application/json'), casesFor(ANY_TEXT, true)],
  [
    'a urlencoded form',
    db.form,
    asBody('application/x-www-form-urlencoded'),
    casesFor(ANY_TEXT, false),
  ],
  [
    'a multipart form',
    (type) => db.body(type, { consumes: [MULTIPART] }),
    asBody(MULTIPART),
    casesFor(ANY_TEXT, false),
  ],
  ['the query', db.query, asParameters, casesFor(ANY_TEXT, false)],
  ['the path', db.params, asParameters, casesFor(ANY_TEXT, false)],
  ['a header', db.headers, asParameters, casesFor(HEADER_TEXT, false)],
  ['a cookie', db.cookies, asParameters, casesFor(COOKIE_TEXT, false)],
];

describe.each(SOURCES)('what swagger-client puts in %s', (source, bind, callWith, cases) => {
  const routes = cases.map((given, index) => {
    const type = db.dtoOf('Values', { value: fieldOf(db.required, given) });
    return { ...given, type, operationId: `case${index}` };
  });
  let client: ReturnType<typeof clientOf> | undefined;
  const mount = (app: express.Express) => {
    for (const { type, operationId } of routes) {
      const path = `/${operationId}${source === 'the path' ? '/:value' : ''}`;
      app.post(path, db.operation({ operationId }), bind(type) as RequestHandler, keep(type));
    }
  };

  it.each(routes)('binds to the given $name', async ({ type, values, operationId }) => {
    const { call, document } = await (client ??= clientOf(mount));
    const isJson = Object.values(document.paths).some(
      ({ post }) => post?.operationId === operationId && post.parameters?.[0]?.content,
    );
    for (const value of fc.sample(values, { seed: 16, numRuns: 6 })) {
      received = undefined;
      await call(operationId, callWith(db.serialize(type, { value }) as Values, isJson));
      expect(received).toEqual({ value });
    }
  });
});

describe('swagger-client', () => {
  it('sends files beside a list and an object', async () => {
    const Upload = db.dtoOf('Upload', {
      cover: db.required(db.UploadedFile, db.FileType(['image/png'])),
      scans: [db.UploadedFile],
      tags: [String],
      author: { name: String },
      lines: [{ quantity: db.Integer }],
    });
    const { call } = await clientOf((app) =>
      app.post('/', db.operation({ operationId: 'upload' }), db.form(Upload), keep(Upload)),
    );
    const file = (name: string) => new File([name], name, { type: 'image/png' });
    const data = {
      tags: ['red', 'blue, light'],
      author: { name: 'Ada' },
      lines: [{ quantity: 2 }],
    };
    await call('upload', {
      requestBody: { cover: file('a'), scans: [file('b'), file('c')], ...data },
    });
    const sent = (name: string) => ({ originalname: name, buffer: Buffer.from(name) });
    expect(received).toMatchObject({ cover: sent('a'), scans: [sent('b'), sent('c')], ...data });
  });

  it.each([
    ['as a whole', {}, { Authorization: 'Token abc' }, 'Token abc'],
    [
      "through the app's scheme",
      { bearer: { type: 'http', scheme: 'bearer' } },
      { bearer: 'abc' },
      'Bearer abc',
    ],
  ])(
    'sends a bound Authorization header %s',
    async (_, securitySchemes, authorized, authorization) => {
      const Auth = db.dtoOf('Auth', { authorization: String });
      const { call } = await clientOf(
        (app) => app.get('/', db.operation({ operationId: 'me' }), db.headers(Auth), keep(Auth)),
        { securitySchemes },
      );
      await call('me', { securities: { authorized } });
      expect(received).toEqual({ authorization });
    },
  );

  it('reaches a route under strict routing, with a parameter name that is used twice', async () => {
    const [User, Post] = [db.dtoOf('User', { id: String }), db.dtoOf('Post', { id: db.Integer })];
    const posts = express.Router({ strict: true });
    posts.get('/posts/:id/', db.operation({ operationId: 'post' }), db.params(Post), (req, res) => {
      res.json([db.bound(req, User).id, req.params.id]);
    });
    const { call } = await clientOf((app) => app.use('/users/:id', db.params(User), posts), {
      mounts: { '/users/:id': posts },
    });
    expect((await call('post', { parameters: { id: 'ada', id2: 7 } })).body).toEqual(['ada', 7]);
  });

  it("sends the lists and objects of class-validator's classes", async () => {
    class Line {
      @IsString() sku!: string;
    }
    class Search {
      @IsArray() @IsString({ each: true }) tags!: string[];
      @ValidateNested() @Type(() => Line) first!: Line;
      @IsArray() @ValidateNested({ each: true }) @Type(() => Line) lines!: Line[];
    }
    const binding = db.createBinding({ adapter: classValidator() });
    const { call } = await clientOf((app) => {
      app.get('/', db.operation({ operationId: 'query' }), binding.query(Search), keep(Search));
      app.post('/', db.operation({ operationId: 'form' }), binding.form(Search), keep(Search));
    });
    const given = { tags: ['a', 'b'], first: { sku: 'x' }, lines: [{ sku: 'y' }, { sku: 'z' }] };
    await call('query', { parameters: given });
    expect(received).toEqual(given);
    received = undefined;
    await call('form', { requestBody: given });
    expect(received).toEqual(given);
  });

  it('sends each media type that a route consumes, and no optional body', async () => {
    const consumes = ['application/vnd.note+json', 'application/x-www-form-urlencoded', MULTIPART];
    const { call } = await clientOf((app) => {
      const answer: RequestHandler = (req, res) => void res.json({ got: req.body });
      const note = db.body({ tags: [String] }, { consumes, optional: true });
      app.post('/note', db.operation({ operationId: 'note' }), note, answer);
      const text = db.body(String, { consumes: ['text/plain'] });
      app.post('/text', db.operation({ operationId: 'text' }), text, answer);
    });
    const got = { tags: ['a', 'b'] };
    for (const requestContentType of consumes) {
      expect((await call('note', { requestContentType, requestBody: got })).body).toEqual({ got });
    }
    expect((await call('note', {})).body).toEqual({});
    expect((await call('text', { requestBody: '"a"' })).body).toEqual({ got: '"a"' });
  });
});
