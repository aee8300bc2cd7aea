import { STATUS_CODES } from 'node:http';
import express from 'express';
import {
  type AdviceOptions,
  BindException,
  body,
  compile,
  controllerAdvice,
  dtoOf,
  ExceptionHandler,
  getBindingResult,
  MethodArgumentNotValidException,
  NotBlank,
  required,
  ResponseStatusException,
  Validator,
} from 'express-databinder';
import request from 'supertest';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { postJson, problemsOf, serve } from '../../support/http';

class StoreError extends Error {}
class NotFound extends StoreError {
  constructor(readonly id: number) {
    super('secret');
  }
}
class ProductNotFound extends NotFound {}

const User = dtoOf('User', { name: required(String, NotBlank()) });
const messages = {
  en: { 'product.missing': 'No product has the id {{0}}.', english: 'Only in English.' },
  de: { 'product.missing': 'Kein Produkt hat die ID {{0}}.' },
};
const raise = (error: unknown) => () => {
  throw error;
};
const failWith = (error: unknown, options?: AdviceOptions, language = 'en') =>
  serve((app) => app.use(raise(error)), options)
    .get('/products/7')
    .set('Accept-Language', language);
const withStatus = (status: unknown, more?: object) =>
  Object.assign(new Error('secret {{0}}'), { status, ...more });
const BARE_500 = {
  type: 'about:blank',
  title: 'Internal Server Error',
  status: 500,
  instance: '/products/7',
  detail: 'The server could not complete the request.',
  errors: [{ code: 'internalServerError', message: 'The server could not complete the request.' }],
};

afterEach(() => void vi.restoreAllMocks());

describe('a ResponseStatusException', () => {
  const missing = new ResponseStatusException(404, 'product.missing', [7]);

  it("has its message as the detail and as the one error, in the request's language", async () => {
    const message = 'Kein Produkt hat die ID 7.';
    await failWith(missing, { messages }, 'de')
      .expect('Content-Type', /problem\+json/)
      .expect('Content-Language', 'de')
      .expect(404, {
        type: 'about:blank',
        title: 'Nicht gefunden',
        status: 404,
        instance: '/products/7',
        detail: message,
        errors: [{ code: 'product.missing', message }],
      });
  });

  it.each([
    [new ResponseStatusException(409, 'Taken: {{0}} $t(english)', [1]), 'Taken: {{0}} $t(english)'],
    [new ResponseStatusException(409, 'unknown', [1], 'Only {0} left'), 'Only 1 left'],
    [new ResponseStatusException(409, 'unknown', 'Sold out'), 'Sold out'],
    [new ResponseStatusException(409, null, null, 'Sold out'), 'Sold out'],
    [new ResponseStatusException(409, 'translation:english'), 'translation:english'],
    [new ResponseStatusException(409, 'product'), 'product'],
    [new ResponseStatusException(409, 'constructor'), 'constructor'],
    [new ResponseStatusException(409, 'english'), 'Only in English.'],
    [new ResponseStatusException(503, 'Down', new Error('secret')), 'Down'],
    [new ResponseStatusException(404), 'Die Ressource wurde nicht gefunden.'],
    [new ResponseStatusException(415), 'Die Anfrage konnte nicht verarbeitet werden.'],
  ])('finds a message for %s', async (error, detail) => {
    const response = await failWith(error, { messages }, 'de').expect(error.status);
    expect(response.body).toMatchObject({ detail, errors: [{ message: detail }] });
    expect(response.text).not.toContain('secret');
  });

  it('has a title and a detail for each status', async () => {
    const client = serve((app) =>
      app.get('/:status', (req, _res, next) =>
        next(new ResponseStatusException(+req.params.status)),
      ),
    );
    const titleOf = async (status: number, language: string) =>
      (await client.get(`/${status}`).set('Accept-Language', language)).body.title;
    for (const status of [401, 403, 404, 409, 418, 429, 451, 500, 503, 507]) {
      expect(await titleOf(status, 'en')).toBe(STATUS_CODES[status]);
      expect(await titleOf(status, 'ru')).toMatch(/^[\p{Script=Cyrillic} ]+$/u);
    }
    expect(await titleOf(499, 'en')).toBe('Client Error');
    expect(problemsOf(await client.get('/404'))).toEqual(['notFound']);
  });

  it("takes the app's title and detail for a status", async () => {
    const en = { 'Problem.title.418': 'Teapot', 'Problem.detail.418': 'No coffee.' };
    const { body } = await failWith(new ResponseStatusException(418), { messages: { en } });
    expect(body).toMatchObject({ title: 'Teapot', detail: 'No coffee.' });
  });

  it("is answered in Spring Boot's format", async () => {
    expect((await failWith(missing, { messages, format: 'spring' })).body).toMatchObject({
      status: 404,
      error: 'Not Found',
      message: 'No product has the id 7.',
      errors: [{ code: 'product.missing', arguments: [7] }],
    });
  });

  it.each([raise(missing), () => Promise.reject(missing)])(
    'is answered when a validator throws it',
    async (validate) => {
      const validators = [Validator.forInstanceOf(User, validate)];
      const response = await postJson(User, { name: 'a' }, { validators }).expect(404);
      expect(problemsOf(response)).toEqual(['product.missing']);
    },
  );

  it('drops the headers of the body that the route meant to send', async () => {
    const client = serve((app) =>
      app.use((_req, res, next) => {
        res.attachment('a.csv').set('Content-Encoding', 'gzip');
        next(missing);
      }),
    );
    const { headers } = await client.get('/').expect('Content-Type', /problem\+json/);
    expect(headers).not.toHaveProperty('content-disposition');
  });

  it('is reported if it is a server error with a cause', async () => {
    const onServerError = vi.fn();
    const cause = new Error('secret');
    const down = new ResponseStatusException(503, 'Down', cause);
    for (const error of [
      down,
      new ResponseStatusException(503),
      new ResponseStatusException(404, 'No', cause),
    ]) {
      await failWith(error, { onServerError }).expect(error.status);
    }
    await failWith(cause, { onServerError, handlers: [[Error, () => down]] }).expect(503);
    expect(onServerError.mock.calls.map(([error]) => error)).toEqual([down, down]);
  });

  it("keeps the arguments of a server error out of Spring's body", async () => {
    const argumentsFor = async (status: number) => {
      const error = new ResponseStatusException(status, 'Failed', [{ sql: 'secret' }]);
      return (await failWith(error, { format: 'spring' })).body.errors[0].arguments;
    };
    expect([await argumentsFor(409), await argumentsFor(500)]).toEqual([[{ sql: 'secret' }], null]);
  });

  it('throws for a status that is no error, and for arguments that are no list', () => {
    expect(() => new ResponseStatusException(200)).toThrow('from 400 to 599, not 200');
    expect(() => new ResponseStatusException(404, 'a', 7 as never)).toThrow('list of arguments');
  });
});

describe('exception handlers', () => {
  class Handlers {
    readonly status = 404;

    @ExceptionHandler(StoreError, RangeError)
    general() {
      return new ResponseStatusException(409, 'general');
    }

    @ExceptionHandler(NotFound)
    async notFound(error: NotFound, request: express.Request) {
      return new ResponseStatusException(this.status, `${error.id} at ${request.path}`);
    }
  }
  const handlers = [new Handlers()];

  it('are chosen by the nearest class, whatever their order', async () => {
    const nearest = await failWith(new ProductNotFound(7), { handlers }).expect(404);
    expect(nearest.body.detail).toBe('7 at /products/7');
    await failWith(new StoreError(), { handlers }).expect(409);
    await failWith(new RangeError(), { handlers }).expect(409);
    await failWith(new ProductNotFound(7), {
      handlers: [...handlers, [ProductNotFound, () => new ResponseStatusException(410)]],
    }).expect(410);
    await failWith(new Error('other'), { handlers }).expect({ passedOn: 'other' });
  });

  it("are inherited, and a subclass's come first", async () => {
    class Special extends Handlers {
      @ExceptionHandler(RangeError)
      range() {
        return new ResponseStatusException(422);
      }
    }
    await failWith(new RangeError(), { handlers: [new Special()] }).expect(422);
    await failWith(new StoreError(), { handlers: [new Special()] }).expect(409);
  });

  it('pass an error on by returning nothing, first to the next one for the same class', async () => {
    const declines = [NotFound, () => undefined] as const;
    await failWith(new NotFound(1), { handlers: [declines] }).expect({ passedOn: 'secret' });
    await failWith(new NotFound(1), { handlers: [declines, ...handlers] }).expect(404);
  });

  it('can put the error on a field', async () => {
    const onName = (_error: StoreError, request: express.Request) => {
      const result = getBindingResult(request);
      result.rejectValue('name', 'name.taken');
      return new BindException(result);
    };
    const client = serve((app) => app.post('/', body(User), raise(new StoreError())), {
      handlers: [[StoreError, onName]],
    });
    expect(problemsOf(await client.post('/').send({ name: 'a' }))).toEqual(['name name.taken']);
  });

  it('get binding errors by their own class, and not as an Error', async () => {
    const post = (type: new (...args: never[]) => Error, json: string) =>
      postJson(User, json, {}, { handlers: [[type, () => new ResponseStatusException(422)]] });
    await post(MethodArgumentNotValidException, '{}').expect(422);
    await post(BindException, '{}').expect(422);
    expect(problemsOf(await post(Error, '{}'))).toEqual(['name required']);
  });

  it('may throw their ResponseStatusException, or write the response themselves', async () => {
    const gone = raise(new ResponseStatusException(410));
    await failWith(new StoreError(), { handlers: [[StoreError, gone]] }).expect(410);
    await failWith(new StoreError(), {
      handlers: [[StoreError, (_error, request) => void request.res?.redirect('/login')]],
    }).expect(302);
  });

  it.each([
    ['throws', raise(new Error('secret'))],
    ['rejects with an exposed 404', () => Promise.reject(withStatus(404, { expose: true }))],
    ['throws nothing at all', raise(undefined)],
    ['throws a signal of Express', raise('route')],
    ['returns a body', () => ({ status: 404, secret: 1 }) as never],
  ])('give a server error if one %s', async (_, handler) => {
    const onServerError = vi.fn();
    const options: AdviceOptions = { handlers: [[StoreError, handler]], onServerError };
    await failWith(new StoreError(), { ...options, otherErrors: 'answer' }).expect(500, BARE_500);
    expect(onServerError).toHaveBeenCalledOnce();
    const client = serve((app) => {
      app.use(raise(new StoreError()), controllerAdvice(options));
      app.use(((error, _req, res, _next) => {
        res.json({ isError: error instanceof Error, status: error.status });
      }) as express.ErrorRequestHandler);
    });
    await client.get('/').expect(500, { isError: true });
  });

  it("keep a handler's failure from Express's error page, and log it", async () => {
    const log = vi.spyOn(console, 'error').mockImplementation(() => {});
    const fault = new Error('secret');
    const app = express().set('env', 'test');
    app.use(raise(new StoreError()), controllerAdvice({ handlers: [[StoreError, raise(fault)]] }));
    const { text } = await request(app).get('/').expect(500);
    expect(text).toContain('Answering an error has failed.');
    expect(text).not.toContain('secret');
    expect(log).toHaveBeenCalledWith(fault);
  });

  it.each<[object, RegExp]>([
    [{ handlers: new Handlers() }, /handlers must be a list/],
    [{ handlers: [Handlers] }, /handlers\[0] must be an instance/],
    [{ handlers: [new Handlers(), {}] }, /handlers\[1] must be an instance/],
    [{ handlers: [[() => {}, StoreError]] }, /or a pair/],
    [{ otherErrors: true }, /otherErrors must be 'pass' or 'answer'/],
    [{ onServerError: console }, /onServerError must be a function/],
  ])('throw at set-up for a wrong option', (options, message) => {
    expect(() => controllerAdvice(options)).toThrow(message);
  });

  it('need a class', () => {
    expect(() => {
      class Wrong {
        // @ts-expect-error it needs a class
        @ExceptionHandler() any() {}
      }
      return Wrong;
    }).toThrow('@ExceptionHandler on Wrong.any needs error classes');
  });
});

describe("otherErrors: 'answer'", () => {
  const answer = async (error: unknown, options?: AdviceOptions) => {
    const onServerError = vi.fn();
    const response = await failWith(error, { otherErrors: 'answer', onServerError, ...options });
    return { response, reported: onServerError.mock.calls.map(([first]) => first) };
  };

  it.each([
    new Error('secret'),
    'secret',
    withStatus(503, { expose: true, headers: { 'X-Secret': '1' } }),
    withStatus(302),
    withStatus('404'),
    withStatus(404.5),
  ])('reveals nothing of a server error, and reports it', async (error) => {
    const { response, reported } = await answer(error);
    expect([response.status, response.body, reported]).toEqual([500, BARE_500, [error]]);
    expect(response.headers).not.toHaveProperty('x-secret');
  });

  it('keeps a 4xx status, and shows the message only with expose', async () => {
    const headers = { 'Retry-After': '5' };
    const hidden = await answer(withStatus(429, { headers }));
    expect(hidden.response.body).toMatchObject({ status: 429, detail: 'Try again later.' });
    expect([hidden.response.headers['retry-after'], hidden.reported.length]).toEqual(['5', 1]);
    const shown = await answer(withStatus(429, { headers, expose: true }));
    expect(shown.response.body).toMatchObject({ status: 429, detail: 'secret {{0}}' });
    expect([shown.response.headers['retry-after'], shown.reported]).toEqual(['5', []]);
  });

  it("answers a validator's own BindException with a 500", async () => {
    const own = Validator.forInstanceOf(User, () => void compile(User).bindSync({}).orThrow());
    const advice: AdviceOptions = { otherErrors: 'answer', onServerError: () => {} };
    await postJson(User, { name: 'a' }, { validators: [own] }, advice).expect(500);
  });

  it.each(['format', 'locale'])('gives a bare 500 when %s throws', async (option) => {
    const fault = new Error('secret');
    const { response, reported } = await answer(new ResponseStatusException(404), {
      [option]: raise(fault),
    });
    expect([response.body, reported]).toEqual([BARE_500, [fault]]);
  });

  it('logs by default, and answers even if onServerError fails', async () => {
    const log = vi.spyOn(console, 'error').mockImplementation(() => {});
    const [error, fault] = [new Error('secret'), new Error('no logger')];
    await failWith(error, { otherErrors: 'answer' }).expect(BARE_500);
    await failWith(error, { otherErrors: 'answer', onServerError: raise(fault) }).expect(BARE_500);
    expect(log.mock.calls).toEqual([[error], [fault]]);
  });
});

it.each([
  ['/a|b^c[1]', '/a%7Cb%5Ec%5B1%5D'],
  ['/100%/%C3%A9;v=1,2?q=|', '/100%25/%C3%A9;v=1,2'],
  ['//example.com/a', '/.//example.com/a'],
  ['/\xc3\xa9\\', '/%C3%A9%5C'],
  ['http://[::1]/a', '/a'],
])('gives the path %s as a URI reference', async (url, instance) => {
  // A client library would escape some of these before they are sent.
  const client = serve((app) =>
    app.use((req, _res, next) => {
      req.originalUrl = url;
      next(new ResponseStatusException(404));
    }),
  );
  expect((await client.get('/')).body.instance).toBe(instance);
});

it("gives a format function messageOf, and default messages without a key's braces", async () => {
  const Named = dtoOf('Named', { name: required(String, NotBlank({ message: '{name.blank}' })) });
  const validators = [
    Validator.forInstanceOf(Named, (_, errors) => errors.reject('whole', [2], '{needs}')),
  ];
  const de = { 'name.blank': 'fehlt', needs: 'braucht {{0}}', whole: 'ganz falsch' };
  const format: AdviceOptions['format'] = (_, { result, messageOf }) =>
    result.getAllErrors().map((error) => [error.getDefaultMessage(), messageOf(error)]);
  await postJson(Named, { name: '' }, { validators }, { messages: { de }, format })
    .set('Accept-Language', 'de')
    .expect([
      ['fehlt', 'fehlt'],
      ['braucht 2', 'ganz falsch'],
    ]);
});

it("resolves the keys of an exception that is thrown again in each request's language", async () => {
  const Named = dtoOf('Named', { name: required(String, NotBlank({ message: '{blank}' })) });
  const error = new BindException(compile(Named).bindSync({ name: '' }));
  const options: AdviceOptions = {
    messages: { en: { blank: 'is blank' }, de: { blank: 'fehlt' } },
    format: (_, { result }) => [result.getFieldError()?.getDefaultMessage()],
  };
  await failWith(error, options, 'de').expect(['fehlt']);
  await failWith(error, options, 'en').expect(['is blank']);
});

it("does not look up the codes in a client's object that an exception has as an argument", async () => {
  const client = serve(
    (app) =>
      app.post('/', body({ id: { codes: [String] } }), (req) => {
        throw new ResponseStatusException(404, 'product.missing', [req.body.id]);
      }),
    { messages },
  );
  const response = await client.post('/').send({ id: { codes: ['english'] } });
  expect(response.body.detail).toBe('No product has the id {"codes":["english"]}.');
});
