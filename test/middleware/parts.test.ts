import express from 'express';
import {
  type AdviceOptions,
  bind,
  body,
  bound,
  compile,
  controllerAdvice,
  createBinding,
  getBindingResult,
  headers,
  Integer,
  MethodArgumentNotValidException,
  Min,
  NotNull,
  oneOf,
  params,
  query,
} from 'express-databinder';
import { describe, expect, it } from 'vitest';
import { dto } from '../support/dto';
import { echo, problemsOf, serve } from '../support/http';

const withId = () => dto({ id: { type: Integer, rules: [NotNull(), Min(1)] } });
const [InPath, InQuery, InHeaders, InBody] = [withId(), withId(), withId(), withId()];
const all = { params: InPath, query: InQuery, headers: InHeaders, body: InBody };

describe('several parts', () => {
  const put = (id: number, options = {}) =>
    serve((app) =>
      app.put('/:id', bind(all, options), (req, res) => {
        res.json([
          req.params,
          req.query,
          bound(req, InHeaders),
          req.body,
          req.query instanceof InQuery,
        ]);
      }),
    )
      .put(`/${id}?id=${id * 2}`)
      .set('ID', `${id * 3}`)
      .send({ id: id * 4 });

  it('binds each part to its own object', async () => {
    expect((await put(1)).body).toEqual([{ id: 1 }, { id: 2 }, { id: 3 }, { id: 4 }, true]);
  });

  it('reports the same error once for each part', async () => {
    expect((await put(0)).body.errors).toEqual(
      Object.keys(all).map((part) => ({
        in: part,
        field: 'id',
        pointer: '#/id',
        code: 'Min',
        params: { value: 1 },
        message: 'must be at least 1',
      })),
    );
  });

  it('holds all parts together to the error limit', async () => {
    const response = await put(0, { limits: { errors: 1 } });
    expect(response.body).toMatchObject({
      truncated: true,
      detail: 'The request has more than 1 error.',
      errors: [{ in: 'params' }],
    });
  });

  it('reports the other parts beside a body that cannot be read', async () => {
    const response = await serve((app) => app.post('/', bind({ query: InQuery, body: InBody })))
      .post('/')
      .send('id=1');
    expect([response.status, problemsOf(response)]).toEqual([
      415,
      ['id NotNull', 'unsupportedMediaType'],
    ]);
  });

  it('gives a handler that continues the errors of all binders, or of one class', async () => {
    const onError = 'continue';
    const client = serve((app) =>
      app.post('/', query(InQuery, { onError }), body(InBody, { onError }), (req, res) => {
        res.json([
          getBindingResult(req).getErrorCount(),
          getBindingResult(req, InQuery).getFieldError('id')?.code,
          req.body,
        ]);
      }),
    );
    expect((await client.post('/').send({ id: 0 })).body).toEqual([2, 'NotNull', { id: 0 }]);
  });

  it('keeps the errors of an earlier route that passed the request on', async () => {
    const onError = 'continue';
    const client = serve((app) => {
      app.post('/', query(InQuery, { onError }), (_req, _res, next) => next('route'));
      app.post('/', body(InBody, { onError }), (req, res) => {
        res.json([getBindingResult(req).hasErrors(), getBindingResult(req, InBody).hasErrors()]);
      });
    });
    expect((await client.post('/').send({ id: 1 })).body).toEqual([true, false]);
  });

  it('throws at set-up for parts that cannot be bound', () => {
    expect(() => bind({})).toThrow(/one or more of/);
    expect(() => bind({ body: InBody, form: InBody })).toThrow(/either body or form/);
    expect(() => query([Integer])).toThrow(/needs a DTO class/);
  });

  it('names what was bound when asked for another class', async () => {
    const client = serve((app) => app.get('/', query(InQuery), (req) => void bound(req, InBody)));
    expect((await client.get('/?id=1')).body.passedOn).toBe(
      'bound: no Sample has been bound for this request. Bound: Sample.',
    );
  });
});

describe('the URL', () => {
  it('gives each of two binders the query and the parameters as they were sent', async () => {
    const Other = dto({ text: { type: String, name: 'id' } });
    const router = express
      .Router()
      .get('/:id', query(InQuery), params(InPath), query(Other), params(Other), (req, res) => {
        res.json([bound(req, InQuery), bound(req, InPath), req.query, req.params]);
      });
    const response = await serve((app) => app.use('/api', query(InQuery), router)).get(
      '/api/01?id=02',
    );
    expect(response.body).toEqual([{ id: 2 }, { id: 1 }, { text: '02' }, { text: '01' }]);
  });

  it('reads the query from the URL although the app has replaced req.query', async () => {
    const client = serve((app) => {
      app.use(
        (req, _res, next) => (
          Object.defineProperty(req, 'query', { value: { id: 9 }, configurable: true }),
          next()
        ),
      );
      app.get('/', query(InQuery), (req, res) => void res.json(req.query));
    });
    expect((await client.get('/?id=1')).body).toEqual({ id: 1 });
  });

  it('rejects unknown keys of a query only when query() itself is told to, and never headers', async () => {
    const strict = createBinding({ unknownFields: 'reject' });
    const done: express.RequestHandler = (_req, res) => void res.json({});
    const client = serve((app) => {
      app.get('/app', strict.query(InQuery), headers(InHeaders, { unknownFields: 'reject' }), done);
      app.get('/route', query(InQuery, { unknownFields: 'reject' }), done);
    });
    expect((await client.get('/app?id=1&utm=x').set('id', '1')).status).toBe(200);
    expect(problemsOf(await client.get('/route?id=1&utm=x'))).toEqual(['utm unknownField']);
  });

  it("applies a controller's field lists to bodies only", async () => {
    const controller = createBinding().controller({
      initBinder: (binder) => binder.setDisallowedFields('id', 'elsewhere'),
    });
    const client = serve((app) =>
      app.put(
        '/:id',
        controller.bind({ params: InPath, body: dto({ id: Integer }) }),
        (req, res) => void res.json([req.params, req.body]),
      ),
    );
    expect((await client.put('/1').send({ id: 2 })).body).toEqual([{ id: 1 }, {}]);
  });
});

describe('headers', () => {
  it('reads any letter case, and splits a list at commas outside quotes', async () => {
    const type = dto({
      key: { type: String, name: 'X-Api-Key' },
      same: { type: String, name: 'x-api-key' },
      tags: { type: [String], name: 'If-Match' },
    });
    const client = serve((app) =>
      app.get('/', headers(type), (req, res) => void res.json(bound(req, type))),
    );
    const response = await client
      .get('/')
      .set({ 'x-API-key': 'a, b', 'if-match': '"a,b", , W/"c"' });
    expect(response.body).toEqual({ key: 'a, b', same: 'a, b', tags: ['"a,b"', 'W/"c"'] });
  });

  it('finds the tag of a union in any letter case', async () => {
    const client = serve((app) => app.get('/', headers(oneOf('X-Kind', { user: InHeaders }))));
    expect(problemsOf(await client.get('/').set('x-kind', 'user'))).toEqual(['id NotNull']);
  });
});

describe('the advice', () => {
  const Login = dto({ user: Integer, password: Integer });
  const post = (options: AdviceOptions) =>
    serve((app) => app.post('/', body(Login), echo), options)
      .post('/')
      .send({ user: 'ann', password: 'secret' });

  it('is handed an exception with the status and the result, and no values in its message', async () => {
    let caught: unknown;
    await serve((app) => {
      app.post('/', body(Login));
      app.use(((error, _req, _res, next) => next((caught = error))) as express.ErrorRequestHandler);
    })
      .post('/')
      .send({ password: 'secret' });
    expect(caught).toBeInstanceOf(MethodArgumentNotValidException);
    expect(caught).toMatchObject({
      status: 400,
      message: "Validation failed for 'sample': password typeMismatch",
    });
  });

  it('shows the rejected values that a predicate chooses', async () => {
    const response = await post({ includeRejectedValue: ({ field }) => field !== 'password' });
    expect(
      response.body.errors.map((error: { rejectedValue?: string }) => error.rejectedValue),
    ).toEqual(['ann', undefined]);
  });

  it('shows a rejected BigInt as text, and a missing value as null', async () => {
    const type = dto({
      big: { type: BigInt, rules: [Min(1)] },
      none: { type: String, rules: [NotNull()] },
    });
    const response = await serve((app) => app.post('/', body(type)), { includeRejectedValue: true })
      .post('/')
      .send({ big: '0' });
    expect(response.body.errors).toMatchObject([{ rejectedValue: '0' }, { rejectedValue: null }]);
  });

  it('lets a format function change the status', async () => {
    const response = await post({
      format: async (_, { response, result, language }) => (
        response.status(422),
        [result.getErrorCount(), language]
      ),
    });
    expect([response.status, response.body]).toEqual([422, [2, 'en']]);
  });

  it('keeps the content type that a format function sets, but not that of a handler', async () => {
    const typeWith = async (format: AdviceOptions['format']) => {
      const client = serve(
        (app) => {
          app.use((_req, res, next) => {
            res.type('text/csv');
            next();
          });
          app.post('/', body(InBody), echo);
        },
        { format },
      );
      return (await client.post('/').send({})).type;
    };
    expect(await typeWith(({ errors }) => errors)).toBe('application/json');
    expect(
      await typeWith(({ errors }, { response }) => {
        response.type('application/vnd.api+json');
        return { errors };
      }),
    ).toBe('application/vnd.api+json');
  });

  it('keeps the label of a field called detail apart from the detail of the response', async () => {
    const Ticket = dto({ detail: { type: String, rules: [NotNull()] } });
    const answerWith = async (en: Record<string, string>) => {
      const client = serve((app) => app.post('/', body(Ticket), echo), { messages: { en } });
      const { title, detail, errors } = (await client.post('/').send({})).body;
      return [title, detail, errors[0].message];
    };
    expect(await answerWith({ detail: 'Description', NotNull: '{{field}} is needed' })).toEqual([
      'Bad Request',
      'The request has 1 error.',
      'Description is needed',
    ]);
    expect(
      await answerWith({ 'Problem.title.400': 'Oops', 'Problem.detail': '{{count}} to fix' }),
    ).toEqual(['Oops', '1 to fix', 'must have a value']);
  });

  it("reads Java's ${validatedValue}, and keeps a currency sign before other values", async () => {
    const Min = '${validatedValue}: ${{validatedValue}} is under ${value}';
    const client = serve((app) => app.post('/', body(InBody), echo), { messages: { en: { Min } } });
    expect((await client.post('/').send({ id: 0 })).body.errors[0].message).toBe(
      '0: $0 is under $1',
    );
  });

  it('takes a format function that gives no body for a fault of the server', async () => {
    expect((await post({ format: () => undefined })).body.passedOn).toMatch(/returned no body/);
  });

  it("answers a handler's own BindException, and passes on other errors with a status of 400", async () => {
    const client = serve((app) => {
      app.get('/own', () => void compile(InBody).bindSync({}).orThrow());
      app.get('/other', (_req, _res, next) =>
        next(Object.assign(new Error('mine'), { status: 400 })),
      );
    });
    expect(problemsOf(await client.get('/own'))).toEqual(['id NotNull']);
    expect((await client.get('/other')).body).toEqual({ passedOn: 'mine' });
  });

  it('gives a page its messages by wire name, in the language of the request', async () => {
    const advice = controllerAdvice({ messages: { de: { Min: 'zu klein' } } });
    const type = dto({ unitCount: { type: Integer, name: 'unit_count', rules: [Min(1)] } });
    const client = serve((app) =>
      app.post('/', body(type, { onError: 'continue' }), async (req, res) => {
        getBindingResult(req).reject('soldOut', [], 'Ausverkauft');
        res.json(await advice.messagesFor(req));
      }),
    );
    const response = await client.post('/').set('Accept-Language', 'de-CH').send({ unit_count: 0 });
    expect(response.body).toEqual({ unit_count: ['zu klein'], '': ['Ausverkauft'] });
    expect(response.headers).toMatchObject({ 'content-language': 'de', vary: 'Accept-Language' });
  });

  it.each<[object, RegExp]>([
    [{ format: 'xml' }, /format must be/],
    [{ locale: 'de' }, /locale must be a function/],
    [{ includeRejectedValue: 'false' }, /includeRejectedValue must be/],
    [{ mesages: {} }, /mesages/],
    [{ messages: { NotNull: 'x' } }, /under their language/],
    [{ messages: { NotNull: { name: 'x' } } }, /under their language/],
    [{ languages: 'de' }, /languages must list/],
    [{ languages: [] }, /languages must list/],
    [{ fallbackLanguage: 'German' }, /must be a language tag/],
    [{ namespace: 'errors' }, /Give i18n too/],
    [{ i18n: {} }, /i18next instance/],
  ])('throws at set-up for %j', (options, message) => {
    expect(() => controllerAdvice(options)).toThrow(message);
  });
});
