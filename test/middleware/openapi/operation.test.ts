import { Validator } from '@seriousme/openapi-schema-validator';
import { Ajv2020 } from 'ajv/dist/2020.js';
import express from 'express';
import {
  anyOf,
  BigDecimal,
  body,
  controllerAdvice,
  cookies,
  dtoOf,
  enumOf,
  Field,
  form,
  headers,
  Integer,
  Json,
  mapOf,
  Min,
  NotBlank,
  nullable,
  type OpenApiOptions,
  operation,
  optional,
  params,
  partialOf,
  query,
  required,
  Schema,
  Size,
  toJsonSchema,
  toOpenApi,
  UploadedFile,
} from 'express-databinder';
import request from 'supertest';
import { describe, expect, it } from 'vitest';
import { echo, serve } from '../../support/http';
import { captureWarnings } from '../../support/results';

const info = { title: 'Store', version: '1.0.0' };
const isExpress4 = 'lazyrouter' in express();
const ref = (name: string) => ({ $ref: `#/components/schemas/${name}` });
const json = (schema: object) => ({ 'application/json': { schema } });
const PROBLEM = { 'application/problem+json': { schema: ref('Problem') } };
const securitySchemes = {
  bearer: { type: 'http', scheme: 'bearer' },
  key: { type: 'apiKey', in: 'header', name: 'X-Key' },
};
const validator = new Validator();

async function documentOf(app: object, options?: Omit<OpenApiOptions, 'info'>) {
  const document = toOpenApi(app, { info, ...options });
  const copy = JSON.parse(JSON.stringify(document));
  expect(document).toStrictEqual(copy);
  expect(await validator.validate(copy)).toEqual({ valid: true });
  return document;
}

class Product {
  @NotBlank() name!: string;
  @Field(Integer, { name: 'in_stock' }) stock = 0;
  @Field(String) note?: string;
}

describe('operation', () => {
  it('documents a route, with typed and described responses', async () => {
    const stated = {
      operationId: 'createProduct',
      summary: 'Add a product',
      description: 'It is on sale at once.',
      tags: ['Products'],
      deprecated: true,
    };
    const responses = { 201: Product, 202: 'Queued', 409: 'Sold out', '5XX': 'Broken' };
    const app = express().post('/', operation({ ...stated, responses }), body(Product), echo);
    expect((await documentOf(app)).paths['/']?.post).toEqual({
      ...stated,
      requestBody: { required: true, content: json(ref('Product')) },
      responses: {
        201: { description: 'Created', content: json(ref('ProductResponse')) },
        202: { description: 'Queued' },
        400: { $ref: '#/components/responses/BadRequest' },
        409: { description: 'Sold out', content: PROBLEM },
        413: { $ref: '#/components/responses/ContentTooLarge' },
        415: { $ref: '#/components/responses/UnsupportedMediaType' },
        '5XX': { description: 'Broken', content: PROBLEM },
      },
    });
  });

  it('lists a route that binds nothing, without the errors of binding', async () => {
    const app = express().get('/logo', operation({ responses: { 200: UploadedFile } }), echo);
    const content = { '*/*': { schema: { type: 'string', format: 'binary' } } };
    expect((await documentOf(app)).paths).toEqual({
      '/logo': { get: { responses: { 200: { description: 'OK', content } } } },
    });
  });

  it('passes a request on as it is', async () => {
    const client = serve((app) =>
      app.post('/', operation({ summary: 'Add' }), body(Product), echo),
    );
    expect((await client.post('/').send({ name: 'Lamp' })).body).toEqual({
      name: 'Lamp',
      stock: 0,
    });
  });

  it('holds through use() for the routes beneath, and for no other router', async () => {
    const admin = express.Router();
    admin.use(
      operation({ tags: ['Admin'], deprecated: true, responses: { 401: 'Sign in', 403: 'No' } }),
    );
    admin.get('/users', echo);
    admin.get(
      '/log',
      operation({ tags: ['Log'], deprecated: false, responses: { 403: 'Auditors only' } }),
      echo,
    );
    const shop = express.Router().get('/offers', query({ page: Integer }), echo);
    const { paths } = await documentOf(express().use(admin, shop));
    expect(paths['/users']?.get).toMatchObject({ tags: ['Admin'], deprecated: true });
    expect(paths['/log']?.get).toMatchObject({
      tags: ['Admin', 'Log'],
      deprecated: false,
      responses: { 401: { description: 'Sign in' }, 403: { description: 'Auditors only' } },
    });
    expect(Object.keys(paths['/offers']?.get ?? {})).toEqual(['parameters', 'responses']);
  });

  it('hides routes, with their classes and without a warning', async () => {
    const warnings = captureWarnings();
    const app = express().use('/internal', operation({ hidden: true }));
    app.post('/internal/products', body(Product), echo);
    app.get('/internal/health', operation({ hidden: false }), echo);
    app.get(/debug/, operation({ hidden: true }), echo);
    const { paths, components } = await documentOf(app);
    expect([Object.keys(paths), components.schemas, warnings]).toEqual([
      ['/internal/health'],
      {},
      [],
    ]);
  });

  it('numbers the id of a route that has several paths', async () => {
    const app = express();
    app.get(isExpress4 ? '/a/:id?' : '/a{/:id}', operation({ operationId: 'find' }), echo);
    app.get('/b', operation({ operationId: 'find2' }), echo);
    const { paths } = await documentOf(app);
    expect(Object.values(paths).map(({ get }) => get?.operationId)).toEqual([
      'find',
      'find3',
      'find2',
    ]);
  });

  it('makes toOpenApi name the route of a mistake', () => {
    const describing = (options: Parameters<typeof operation>[0]) => () => {
      const app = express().get('/a', operation({ operationId: 'find' }), echo);
      toOpenApi(app.put('/b/:id', operation(options), echo), { info, securitySchemes });
    };
    expect(describing({ operationId: 'find' })).toThrow(
      'toOpenApi: PUT /b/{id}: the operationId "find" is taken by GET /a.',
    );
    expect(describing({ security: [{ toString: [] as never }] })).toThrow(
      'toOpenApi: PUT /b/{id}: the security scheme "toString" is unknown. securitySchemes has: bearer, key.',
    );
    expect(describing({ responses: { 200: undefined } })).toThrow(
      'PUT /b/{id}: the response 200: the type is undefined',
    );
    expect(describing({ responses: { 200: class Entity {} } })).toThrow(
      'Entity has no declared fields',
    );
    expect(describing({ responses: { 204: Product } })).toThrow(
      'the response 204: it cannot have a body',
    );
  });

  it.each([
    [undefined, 'operation needs options'],
    [{ sumary: 'Add' }, 'operation has no option "sumary"'],
    [{ tags: 'Products' }, 'tags must be a list of strings'],
    [{ security: ['bearer'] }, 'security must be a list such as [{ bearer: [] }]'],
    [{ responses: { ok: 'Done' } }, '"ok" is not a status'],
  ])('throws for the options %j', (options, message) => {
    expect(() => operation(options as never)).toThrow(message);
  });
});

describe('the schema of a response', () => {
  it('always has a field with a default, which a request may leave out', async () => {
    const app = express().post(
      '/',
      operation({ responses: { 201: Product } }),
      body(Product),
      echo,
    );
    const { Product: sent, ProductResponse } = (await documentOf(app)).components.schemas;
    expect(sent).toMatchObject({
      properties: { in_stock: { type: ['integer', 'null'], allOf: [{ default: 0 }] } },
      required: ['name'],
    });
    expect(sent).not.toHaveProperty('properties.in_stock.default');
    expect(ProductResponse).toEqual({
      type: 'object',
      properties: {
        name: { type: 'string', minLength: 1, pattern: '\\S' },
        in_stock: { type: 'integer' },
        note: { type: 'string' },
      },
      required: ['name', 'in_stock'],
    });
  });

  it('leaves defaults on their properties unless responses have types, or an option says so', async () => {
    const Search = dtoOf('Search', { size: optional(anyOf(Integer, [Integer]), { default: 1 }) });
    const sizeIn = async (response: string | typeof Search, options = {}) => {
      const documented = operation({ responses: { 200: response } });
      const app = express().post('/', documented, body(Search), echo);
      const { properties } = (await documentOf(app, options)).components.schemas.Search ?? {};
      return (properties as { size: object }).size;
    };
    const list = { type: 'array', items: { type: 'integer' } };
    const plain = { anyOf: [{ type: 'integer' }, list, { type: 'null' }], default: 1 };
    expect(await sizeIn('Done')).toEqual(plain);
    expect(await sizeIn(Search, { nestedDefaults: false })).toEqual(plain);
    expect(await sizeIn(Search)).toEqual({ allOf: [plain] });
    expect(await sizeIn('Done', { nestedDefaults: true })).toEqual({ allOf: [plain] });
  });

  it('has the media types to which a binder limits Accept, as a body has those of Content-Type', async () => {
    const [v1, v2] = ['application/vnd.v1+json', 'application/vnd.v2+json'];
    const versioned = headers({ Accept: enumOf([v1, v2]), 'content-type': enumOf([v2]) });
    const documented = operation({ responses: { 200: Product } });
    const app = express().post('/', documented, versioned, body(Product), echo);
    const { requestBody, responses } = (await documentOf(app)).paths['/']?.post ?? {};
    expect(Object.keys(requestBody?.content ?? {})).toEqual([v2]);
    const content = { schema: ref('ProductResponse') };
    expect(responses?.[200]).toEqual({
      description: 'OK',
      content: { [v1]: content, [v2]: content },
    });
  });

  it("throws for a response in OpenAPI's own form", () => {
    const responses = { 200: { description: 'Done' } } as never;
    const app = express().get('/', operation({ responses }), echo);
    expect(() => toOpenApi(app, { info })).toThrow(
      'GET /: the response 200: give either a type or a description',
    );
  });

  it("allows any key in an error's params, which a typed client could not read otherwise", async () => {
    const { schemas } = (await documentOf(express().post('/', body(Product), echo))).components;
    expect(schemas.ProblemError).toHaveProperty('properties.params.additionalProperties', true);
  });

  it('has strings for long numbers, typed getters, and no files', async () => {
    class Account {
      @Field(BigInt) @Min(1) id!: bigint;
      @Field(nullable(BigDecimal)) balance!: string | null;
      @Field(UploadedFile) photo?: UploadedFile;
      @Field(Boolean) get isEmpty() {
        return this.balance === null;
      }
    }
    const app = express().get('/', operation({ responses: { 200: [Account] } }), echo);
    expect((await documentOf(app, { requiredByDefault: true })).components.schemas.Account).toEqual(
      {
        type: 'object',
        properties: {
          id: { type: 'string', pattern: '^-?\\d+$' },
          balance: { type: ['string', 'null'], pattern: expect.any(String) },
          isEmpty: { type: 'boolean', readOnly: true },
        },
        required: ['id', 'balance', 'isEmpty'],
      },
    );
  });
});

describe('@Schema', () => {
  @Schema({ description: 'A search.', examples: [{ since: new Date(0) }] })
  class Search {
    @Schema({ description: 'The first day.', deprecated: true }) @Field(Date) since?: Date;
    @Schema({ examples: [10n] }) @Field(BigInt) after?: bigint;
  }

  it('documents a class and its fields, and derived classes keep those of the fields', () => {
    const properties = {
      since: { description: 'The first day.', deprecated: true },
      after: { examples: ['10'] },
    };
    expect(toJsonSchema(Search)).toMatchObject({
      description: 'A search.',
      examples: [{ since: '1970-01-01T00:00:00.000Z' }],
      properties,
    });
    expect(toJsonSchema(partialOf(Search))).toMatchObject({ properties });
    expect(toJsonSchema(class extends Search {})).not.toHaveProperty('description');
  });

  it('documents parameters, also in dtoOf', async () => {
    const byId = { id: required(Integer, Schema({ description: 'Its number.' })) };
    const app = express().get('/:id', params(byId), query(Search), echo);
    expect((await documentOf(app)).paths['/{id}']?.get?.parameters).toMatchObject([
      { name: 'id', description: 'Its number.' },
      { name: 'since', description: 'The first day.', deprecated: true },
      { name: 'after', schema: { examples: ['10'] } },
    ]);
    expect(toJsonSchema(dtoOf('Old', byId, Schema({ deprecated: true }))).deprecated).toBe(true);
  });

  it('throws for a wrong option', () => {
    expect(() => Schema({ example: 1 } as never)).toThrow('@Schema has no option "example"');
    expect(() => Schema({ examples: 1 } as never)).toThrow('examples must be a list');
    expect(() => Schema({ description: 1 } as never)).toThrow('description must be a string');
  });
});

describe('security', () => {
  it('is stated for the document and for a route', async () => {
    const app = express().get('/open', operation({ security: [] }), echo);
    const options = { servers: [{ url: '/v1' }], security: [{ bearer: [] }] };
    expect(await documentOf(app, { ...options, securitySchemes })).toMatchObject({
      ...options,
      paths: { '/open': { get: { security: [] } } },
      components: { securitySchemes },
    });
    expect(() => toOpenApi(app, { info, ...options })).toThrow(
      'the security scheme "bearer" is unknown',
    );
    expect(() => toOpenApi(app, { info, servers: ['/v1'] as never })).toThrow(
      'servers must be a list',
    );
  });

  it.each([
    ['no scheme', {}, String, [{ Authorization: [] }]],
    ['no scheme, if it is optional', {}, optional(String), [{ Authorization: [] }, {}]],
    [
      'a scheme that sends it',
      { securitySchemes, security: [{ bearer: [] }] },
      String,
      [{ bearer: [] }],
    ],
    [
      'a scheme that does not',
      { securitySchemes, security: [{ key: [] }] },
      String,
      [{ key: [], bearer: [] }],
    ],
  ])(
    'takes the place of a bound Authorization header, given %s',
    async (_, options, type, security) => {
      const app = express().get('/', headers({ authorization: type, Accept: String }), echo);
      const { paths, components } = await documentOf(app, options);
      expect(paths['/']?.get).toEqual({ security, responses: expect.any(Object) });
      expect(components.securitySchemes).toEqual(
        'security' in options
          ? securitySchemes
          : { Authorization: { type: 'apiKey', in: 'header', name: 'Authorization' } },
      );
    },
  );
});

describe('a request', () => {
  it('has its lists and nested objects in a style that binds', async () => {
    const fields = {
      tags: [String],
      ids: required([Integer], { separator: '|' }),
      lines: [Product],
      data: Json,
    };
    const app = express().post(
      '/',
      query(fields),
      cookies({ seen: [Integer] }),
      form(fields),
      echo,
    );
    const { parameters, requestBody } = (await documentOf(app)).paths['/']!.post!;
    const listOf = (items: object) => ({ type: 'array', items });
    const integers = listOf({ type: 'integer' });
    expect(parameters?.map(({ required: _, ...rest }) => rest)).toEqual([
      { name: 'tags', in: 'query', schema: listOf({ type: 'string' }) },
      { name: 'ids', in: 'query', style: 'pipeDelimited', explode: false, schema: integers },
      { name: 'lines', in: 'query', content: json(listOf(ref('Product'))) },
      { name: 'data', in: 'query', schema: { type: 'string' } },
      { name: 'seen', in: 'cookie', style: 'form', explode: false, schema: integers },
    ]);
    expect(requestBody?.content['application/x-www-form-urlencoded']?.encoding).toEqual({
      tags: { style: 'form', explode: true },
      ids: { style: 'form', explode: true },
      lines: { contentType: 'application/json' },
    });
  });

  it('offers no number in a URL where a String member would take its digits', async () => {
    const fields = { key: anyOf(Integer, String) };
    const app = express().post('/', query(fields), body(fields), echo);
    const { paths, components } = await documentOf(app);
    expect(paths['/']?.post?.parameters?.[0]?.schema).toEqual({ anyOf: [{ type: 'string' }] });
    expect(components.schemas.Fields).toHaveProperty('properties.key.anyOf.length', 2);
  });

  it('has the media types that its route consumes, and may have an optional body', async () => {
    const consumes = ['application/json', 'multipart/form-data'];
    const app = express().post('/', body(Product, { consumes, optional: true }), echo);
    expect((await documentOf(app)).paths['/']?.post?.requestBody).toEqual({
      required: false,
      content: { ...json(ref('Product')), 'multipart/form-data': { schema: ref('ProductForm') } },
    });
  });

  it('allows no null in a patch of a field that has a default and is required by default', async () => {
    const Book = dtoOf('Book', { copies: optional(Integer, { default: 1 }) });
    class Stock {
      @Field(Integer) copies = 1;
    }
    const onto = () => ({ copies: 2 });
    const app = express()
      .patch('/book', body(Book, { onto, requiredByDefault: true }), echo)
      .patch('/stock', body(Stock, { onto, requiredByDefault: true }), echo);
    const { components } = await documentOf(app.use(controllerAdvice()));
    for (const [path, name, isValid] of [
      ['/book', 'Book', true],
      ['/stock', 'Stock', false],
    ] as const) {
      const fits = new Ajv2020({ strict: false }).compile({ ...ref(name), components });
      const { ok } = await request(app).patch(path).send({ copies: null });
      expect([fits({ copies: null }), ok]).toEqual([isValid, isValid]);
    }
  });

  it('is a merge patch under onto, which the schema and the route both accept or refuse', async () => {
    const Shelf = dtoOf('Shelf', {
      label: String,
      best: optional(Product),
      all: optional([Product]),
      counts: optional(mapOf(Integer), Size({ min: 1 })),
    });
    const stored = { label: 'A', best: { name: 'Lamp' }, counts: { a: 1, b: 2 } };
    const app = express().patch('/', body(Shelf, { onto: () => stored }), echo);
    const { paths, components } = await documentOf(app.use(controllerAdvice()));
    const { requestBody, responses } = paths['/']!.patch!;
    const schema = ref('Shelf');
    expect(requestBody?.content).toEqual({
      ...json(schema),
      'application/merge-patch+json': { schema },
    });
    expect(responses[404]).toEqual({ $ref: '#/components/responses/NotFound' });
    expect(JSON.stringify(components.schemas.ProductPatch)).not.toMatch(/default|required/);

    const fits = new Ajv2020({ strict: false }).compile({ ...schema, components });
    const patches = [
      [{}, true],
      [{ best: { note: 'New' }, counts: {} }, true],
      [{ best: { in_stock: null }, counts: { a: null } }, true],
      [{ best: null, all: [{ name: 'Cup' }] }, true],
      [{ label: null }, false],
      [{ best: { name: null } }, false],
      [{ all: [{ note: 'New' }] }, false],
    ] as const;
    for (const [patch, isValid] of patches) {
      const { ok } = await request(app).patch('/').send(patch);
      expect([patch, fits(patch), ok]).toEqual([patch, isValid, isValid]);
    }
  });

  it('keeps a final slash only under strict routing', async () => {
    const pathsOf = async (strict: boolean) => {
      const app = express().set('strict routing', strict);
      app.get(['/', '/items/', '/items'], operation({}), echo);
      return Object.keys((await documentOf(app)).paths);
    };
    expect(await pathsOf(true)).toEqual(['/', '/items/', '/items']);
    expect(await pathsOf(false)).toEqual(['/', '/items']);
  });

  it('gives each of two path parameters of one name its own name and rules', async () => {
    const posts = express.Router().get('/posts/:id', params({ id: Integer }), echo);
    const app = express().use('/users/:id', params({ id: Boolean }), posts);
    const { paths } = await documentOf(app, { mounts: { '/users/:id': posts } });
    expect(paths['/users/{id}/posts/{id2}']?.get?.parameters).toMatchObject([
      { name: 'id', schema: { type: 'boolean' } },
      { name: 'id2', schema: { type: 'integer' } },
    ]);
  });
});
