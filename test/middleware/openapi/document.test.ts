import { Validator as OpenApiValidator } from '@seriousme/openapi-schema-validator';
import { Ajv2020 } from 'ajv/dist/2020.js';
import express from 'express';
import {
  bind,
  body,
  controllerAdvice,
  createBinding,
  Each,
  Field,
  FileSize,
  FileType,
  form,
  group,
  headers,
  Integer,
  mapOf,
  Min,
  NotBlank,
  NotNull,
  oneOf,
  type OpenApiDocument,
  type OpenApiOptions,
  params,
  partialOf,
  query,
  toOpenApi,
  UploadedFile,
} from 'express-databinder';
import request from 'supertest';
import { describe, expect, it } from 'vitest';
import { echo } from '../../support/http';
import { captureWarnings } from '../../support/results';

const info = { title: 'Store', version: '1.0.0' };
const isExpress4 = 'lazyrouter' in express();
const ref = (name: string) => ({ $ref: `#/components/schemas/${name}` });
const FILLED = { type: 'string', minLength: 1, pattern: '\\S' };
const OnCreate = group('OnCreate', { extends: [] });

class Address {
  @NotBlank() city!: string;
}
class Product {
  @NotBlank() name!: string;
  @NotNull({ groups: [OnCreate] }) sku?: string;
}
class ById {
  @Field(Integer) @Min(1) id!: number;
}
class Paging {
  @Field(Integer) page = 1;
}
class Auth {
  @Field(String, { name: 'X-Key' }) @NotBlank() key!: string;
}

const validator = new OpenApiValidator();

/** The document, once an OpenAPI validator has accepted it. */
async function documentOf(app: object, options?: Omit<OpenApiOptions, 'info'>) {
  const document = toOpenApi(app, { info, ...options });
  const json = JSON.parse(JSON.stringify(document));
  expect(document).toStrictEqual(json);
  expect(await validator.validate(json)).toEqual({ valid: true });
  return document;
}

/** Each operation as its method, its path and the names of its parameters. */
function outline({ paths }: OpenApiDocument) {
  return Object.entries(paths).flatMap(([path, item]) =>
    Object.entries(item).map(([method, { parameters = [] }]) =>
      [method, path, ...parameters.map(({ name }) => name)].join(' '),
    ),
  );
}

describe('the operations of toOpenApi', () => {
  it('have the parameters, the body and the error responses of a route', async () => {
    const app = express();
    app.put(
      '/products/:id',
      bind({ params: ById, query: Paging, headers: Auth, body: Product }),
      echo,
    );
    app.get('/health', echo);
    expect((await documentOf(app)).paths).toEqual({
      '/products/{id}': {
        put: {
          parameters: [
            { name: 'id', in: 'path', required: true, schema: { type: 'integer', minimum: 1 } },
            { name: 'page', in: 'query', schema: { type: 'integer', default: 1 } },
            { name: 'X-Key', in: 'header', required: true, schema: FILLED },
          ],
          requestBody: {
            required: true,
            content: { 'application/json': { schema: ref('Product') } },
          },
          responses: {
            400: { $ref: '#/components/responses/BadRequest' },
            413: { $ref: '#/components/responses/ContentTooLarge' },
            415: { $ref: '#/components/responses/UnsupportedMediaType' },
            default: { description: "The handler's response." },
          },
        },
      },
    });
  });

  it('describe nested, repeated and free keys of a query', async () => {
    class Search {
      @Field(Address) near?: Address;
      @Field([Integer]) ids?: number[];
    }
    const app = express();
    app.get('/search', query(Search), echo);
    app.get('/counts', query(mapOf(Integer)), echo);
    app.get('/either', query(oneOf('by', { city: Address, id: ById })), echo);
    const { paths, components } = await documentOf(app);
    expect(paths['/search']?.get?.parameters).toEqual([
      { name: 'near', in: 'query', style: 'deepObject', explode: true, schema: ref('Address') },
      { name: 'ids', in: 'query', schema: { type: 'array', items: { type: 'integer' } } },
    ]);
    expect(paths['/counts']?.get?.parameters).toMatchObject([
      { style: 'form', explode: true, schema: { additionalProperties: { type: 'integer' } } },
    ]);
    expect(
      paths['/either']?.get?.parameters?.map(({ name, required }) => [name, required]),
    ).toEqual([
      ['by', true],
      ['city', undefined],
      ['id', undefined],
    ]);
    expect(Object.keys(components.responses)).toEqual(['BadRequest']);
    expect(Object.keys(components.schemas).sort()).toEqual(['Address', 'Problem', 'ProblemError']);
  });

  it('describe a form as urlencoded, or as multipart if it has files', async () => {
    class Upload {
      @NotNull() @FileSize({ max: 100 }) @FileType(['image/png']) cover!: UploadedFile;
      @Field([UploadedFile]) @Each(FileType(['image/*', 'application/pdf'])) scans?: UploadedFile[];
      @Field(Address) address?: Address;
    }
    const app = express().post('/plain', form(Address), echo).post('/files', form(Upload), echo);
    const { paths, components } = await documentOf(app);
    expect(paths['/plain']?.post?.requestBody?.content).toEqual({
      'application/x-www-form-urlencoded': { schema: ref('Address') },
    });
    expect(paths['/files']?.post?.requestBody?.content).toEqual({
      'multipart/form-data': {
        schema: ref('Upload'),
        encoding: {
          cover: { contentType: 'image/png' },
          scans: { contentType: 'image/*, application/pdf' },
          address: { style: 'deepObject', explode: true },
        },
      },
    });
    expect(components.schemas.Upload).toHaveProperty('properties.cover', {
      type: 'string',
      format: 'binary',
      maxLength: 100,
      contentMediaType: 'image/png',
    });
  });

  it('share a component between routes, unless their setups make it differ', async () => {
    class Category {
      @Field([() => Category]) children?: Category[];
    }
    const app = express();
    app.post('/create', body(Product, { groups: [OnCreate] }), echo);
    app.post('/one', body(Product), echo);
    app.post('/two', body(Product), echo);
    app.post('/closed', createBinding({ unknownFields: 'reject' }).body(Product), echo);
    app.post('/patch', body(partialOf(Product)), echo);
    app.post('/tree', body(Category), echo);
    app.post('/same-tree', body(Category, { groups: [OnCreate] }), echo);
    const { paths, components } = await documentOf(app);
    expect(
      Object.values(paths).map(
        ({ post }) => post?.requestBody?.content['application/json']?.schema,
      ),
    ).toEqual(
      [
        'ProductOnCreate',
        'Product',
        'Product',
        'Product2',
        'PartialProduct',
        'Category',
        'Category',
      ].map(ref),
    );
    expect(components.schemas).toMatchObject({
      Product: { required: ['name'] },
      ProductOnCreate: { required: ['sku'] },
      Product2: { additionalProperties: false },
    });
  });

  it('give a union its discriminator', async () => {
    const app = express().post('/', body(oneOf('kind', { place: Address })), echo);
    expect(
      (await documentOf(app)).paths['/']?.post?.requestBody?.content['application/json']?.schema,
    ).toEqual({
      oneOf: [ref('Address')],
      discriminator: { propertyName: 'kind', mapping: { place: ref('Address').$ref } },
    });
  });

  it.each([
    ['problem', 'application/problem+json', 'Problem'],
    ['spring', 'application/json', 'SpringErrorBody'],
  ] as const)(
    'describe the real error responses in the format %s',
    async (format, mediaType, name) => {
      const app = express().post('/:id', bind({ params: ById, body: Product }), echo);
      app.use(controllerAdvice({ format, includeRejectedValue: true }));
      const { components } = await documentOf(app, { format });
      expect(components.responses.BadRequest).toHaveProperty('content', {
        [mediaType]: { schema: ref(name) },
      });
      Object.values(components.schemas).forEach((schema) => (schema.additionalProperties = false));
      const fits = new Ajv2020({ strict: false, validateFormats: false }).compile({
        ...ref(name),
        components,
      });
      const responses = [
        await request(app).post('/0').send({}),
        await request(app).post('/1').type('text').send('x'),
      ];
      expect(
        responses.map((response) => [response.status, response.type, fits(response.body)]),
      ).toEqual([
        [400, mediaType, true],
        [415, mediaType, true],
      ]);
    },
  );
});

describe('the paths of toOpenApi', () => {
  it('spell out optional parts, wildcards and lists of paths', async () => {
    const app = express();
    app.get(isExpress4 ? '/a/:id?' : '/a{/:id}', query(Paging), echo);
    app.get(isExpress4 ? '/b/:file.:ext?' : '/b/:file{.:ext}', query(Paging), echo);
    app.get(isExpress4 ? '/c/:rest(*)' : '/c/*rest', query(Paging), echo);
    app.get(['/d/', '/e\\:f'], query(Paging), echo);
    expect(outline(await documentOf(app))).toEqual([
      'get /a page',
      'get /a/{id} id page',
      'get /b/{file} file page',
      'get /b/{file}.{ext} file ext page',
      'get /c/{rest} rest page',
      'get /d page',
      'get /e:f page',
    ]);
  });

  it('read what only this version of Express can write', async () => {
    const app = express().get(
      isExpress4 ? '/:year(\\d+)/*' : '/:"the year"{/x{/y}}',
      query(Paging),
      echo,
    );
    const document = await documentOf(app);
    expect(outline(document)).toEqual(
      isExpress4
        ? ['get /{year}/{0} year 0 page']
        : ['', '/x', '/x/y'].map((end) => `get /{the year}${end} the year page`),
    );
    expect(Object.values(document.paths)[0]?.get?.parameters?.[0]?.schema.pattern).toBe(
      isExpress4 ? '^(?:\\d+)$' : undefined,
    );
  });

  it('join those that differ only in names, and keep the first route of a method', async () => {
    const app = express();
    app.get('/items/:key', query(Paging), echo).get('/items/:key', headers(Auth), echo);
    app.delete('/items/:id', params(ById), echo);
    const document = await documentOf(app);
    expect(outline(document)).toEqual(['get /items/{key} key page', 'delete /items/{key} key']);
    expect(document.paths['/items/{key}']?.delete?.parameters?.[0]?.schema).toEqual({
      type: 'integer',
      minimum: 1,
    });
  });

  it.each([
    ['an app', express],
    ['a router', express.Router],
  ])('list the usual methods for all() on %s', async (_, create) => {
    const router = create() as express.Router;
    router.all('/any', query(Paging), echo);
    router.all('/sent', body(Product), echo);
    router.route('/some').all(headers(Auth)).get(echo);
    expect(outline(await documentOf(router))).toEqual([
      ...['get', 'post', 'put', 'patch', 'delete'].map((method) => `${method} /any page`),
      'post /sent',
      'put /sent',
      'patch /sent',
      'get /some X-Key',
    ]);
  });

  it('include what use() and a route without a handler bind for later routes', async () => {
    const app = express();
    app.get('/api/early', echo);
    app.use('/api', headers(Auth));
    app.all(isExpress4 ? '/api/lists/*' : '/api/lists/*rest', query(Paging));
    app.get('/api/me', echo).get('/api/lists/:name', echo).get('/apiary', echo);
    expect(outline(await documentOf(app))).toEqual([
      'get /api/me X-Key',
      'get /api/lists/{name} name page X-Key',
    ]);
  });

  it('warn of a route that OpenAPI cannot state', async () => {
    const warnings = captureWarnings();
    const app = express().get(/a+/, query(Paging), echo).propfind('/dav', query(Paging), echo);
    expect(outline(await documentOf(app))).toEqual([]);
    expect(warnings).toEqual(
      ['GET /a+/', 'PROPFIND /dav'].map(
        (route) => `toOpenApi leaves out ${route}, which OpenAPI cannot state.`,
      ),
    );
  });
});

describe('the mounts of toOpenApi', () => {
  const listing = () => express.Router().get('/', query(Paging), echo);

  it('give their paths to nested routers, also those that are only implied or have no path', async () => {
    const [products, reviews] = [listing(), listing()];
    products.use('/:id/reviews', reviews);
    const app = express();
    app.use(listing());
    app.use('/api', express.Router().use(['/products', '/goods'], products));
    app.use('/static', express.Router().get('/', echo));
    const mounts = { '/api/products/:id/reviews': reviews, '/api/goods/:id/reviews': reviews };
    expect(outline(await documentOf(app, { mounts }))).toEqual([
      'get / page',
      'get /api/products page',
      'get /api/products/{id}/reviews id page',
      'get /api/goods page',
      'get /api/goods/{id}/reviews id page',
    ]);
  });

  it('give their paths to sub-apps, also several at one path', async () => {
    const [users, admin, audit] = [
      listing(),
      express(),
      express().post('/log', body(Product), echo),
    ];
    admin.use('/users', users);
    const app = express().use('/admin', headers(Auth), admin, audit);
    const mounts = { '/admin': [admin, audit], '/admin/users': users };
    expect(outline(await documentOf(app, { mounts }))).toEqual([
      'get /admin/users page X-Key',
      'post /admin/log X-Key',
    ]);
  });

  it('give a prefix to the router that is described', async () => {
    const router = listing();
    expect(outline(await documentOf(router, { mounts: { '/v1': router } }))).toEqual([
      'get /v1 page',
    ]);
  });

  it('throw with the fix for a mount that is missing or wrong', () => {
    const router = listing();
    const app = express().use('/products', router);
    const describing = (root: object, mounts?: OpenApiOptions['mounts']) => () =>
      toOpenApi(root, { info, mounts });
    const unknown =
      'where the router with the route GET / is mounted. Give its full path, as in { mounts: {';
    expect(describing(app)).toThrow(unknown);
    expect(describing(app, { '/goods': router })).toThrow(unknown);
    expect(describing(app, { '/products/all': router })).toThrow(unknown);
    expect(describing(app, { '/products': router, '/goods': router })).toThrow(
      "mounts['/goods'] is not mounted at that path",
    );
    expect(
      describing(express().use(headers(Auth)).use('/me', express.Router().get('/', echo))),
    ).toThrow(unknown);
    expect(describing(express().use('/admin', express()))).toThrow('cannot look into a sub-app');
    expect(describing(app, { '/products': {} })).toThrow('must be an Express router or app');
    expect(describing({})).toThrow('needs an Express app or router');
    expect(() => toOpenApi(app, {} as never)).toThrow('needs { info:');
  });
});
