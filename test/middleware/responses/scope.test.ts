import express, { type ErrorRequestHandler, type RequestHandler } from 'express';
import { Field, Integer, params, responds } from 'express-databinder';
import request from 'supertest';
import { describe, expect, it } from 'vitest';

class User {
  @Field(Integer, { required: true }) id!: number;
}

const row = { id: 7, hash: 'secret' };
const guard = () => responds({ 200: User, 404: User }) as RequestHandler;
const send: RequestHandler = (_req, res) => void res.json(row);
const pass: RequestHandler = (_req, _res, next) => next();
const fail: RequestHandler = () => {
  throw new Error('failed');
};
const answer =
  (status: number): ErrorRequestHandler =>
  (_error, _req, res, _next) =>
    void res.status(status).json(row);
const replaceParams: RequestHandler = (req, _res, next) => {
  req.params = { ...req.params };
  next();
};
const router = (build: (router: express.Router) => unknown, options?: express.RouterOptions) => {
  const made = express.Router(options);
  build(made);
  return made;
};

async function bodyOf(build: (app: express.Express) => unknown) {
  const app = express();
  build(app);
  return (await request(app).get('/a/1')).body;
}

type Case = [string, (app: express.Express) => unknown];

describe('responds holds', () => {
  it.each<Case>([
    ['on its route', (app) => app.get('/a/:id', guard(), send)],
    ['after params()', (app) => app.get('/a/:id', guard(), params({ id: Integer }), send)],
    [
      'after the app has replaced req.params',
      (app) => app.get('/a/1', guard(), replaceParams, send),
    ],
    [
      "after a function with the name of Express's own has replaced req.params",
      (app) =>
        app.get(
          '/a/1',
          guard(),
          function next(req, _res, proceed) {
            req.params = { ...req.params };
            proceed();
          },
          send,
        ),
    ],
    ['through use()', (app) => app.use(guard(), pass).get('/a/:id', replaceParams, send)],
    ['through use() with a path', (app) => app.use('/a', guard()).get('/a/:id', send)],
    [
      'through use() after another route',
      (app) => app.get('/a/1', pass).use(guard(), pass).get('/a/:id', send),
    ],
    [
      'for a later route beneath',
      (app) => app.use(guard()).get('/a/1', pass).use(pass).get('/a/:id', send),
    ],
    ['for a handler given to use()', (app) => app.use('/a', guard(), send)],
    [
      'in a nested router',
      (app) =>
        app.use(guard()).use(
          '/a',
          router((one) => one.use(pass).get('/:id', send)),
        ),
    ],
    [
      'in a router that merges parameters',
      (app) =>
        app.use(guard()).use(
          '/:a',
          router((one) => one.get('/:id', send), { mergeParams: true }),
        ),
    ],
    [
      'after a nested router has passed',
      (app) =>
        app
          .use(guard())
          .use(router((one) => one.use(pass)))
          .get('/a/1', send),
    ],
    [
      'after a nested router that matched nothing',
      (app) =>
        app
          .use(guard())
          .use(router((one) => one.get('/b', pass)))
          .get('/a/1', send),
    ],
    [
      'in a route that runs twice',
      (app) => {
        const twice = router((one) =>
          one.get('/1', (req, res, next) => {
            if (res.locals.seen) return send(req, res, next);
            res.locals.seen = true;
            next();
          }),
        );
        app.use(guard()).use('/a', twice).use('/a', twice);
      },
    ],
    ['in a sub-app', (app) => app.use(guard()).use('/a', express().get('/1', send))],
    [
      'in a router that is a handler of its route',
      (app) =>
        app.get(
          '/a/1',
          guard(),
          router((one) => one.use(pass).get('/a/1', send)),
        ),
    ],
    [
      'when a wrapper calls it',
      (app) => app.get('/a/1', (req, res, next) => guard()(req, res, next), send),
    ],
  ])('%s', async (_name, build) => {
    expect(await bodyOf(build)).toEqual({ id: 7 });
  });
});

describe('responds has ended', () => {
  it.each<Case>([
    ['in an error handler', (app) => app.get('/a/1', guard(), fail).use(answer(404))],
    [
      'in an error handler that answers 200',
      (app) => app.get('/a/1', guard(), fail).use(answer(200)),
    ],
    [
      'in an error handler beside its use()',
      (app) => app.use(guard()).get('/a/1', fail).use(answer(200)),
    ],
    ['for the error of other middleware', (app) => app.use(guard(), fail).use(answer(404))],
    [
      "in the app's error handler",
      (app) => app.use(router((one) => one.use(guard(), fail))).use(answer(200)),
    ],
    ['in the next route', (app) => app.get('/a/1', guard(), pass).get('/a/:id', send)],
    [
      "after next('route')",
      (app) => app.get('/a/1', guard(), (_req, _res, next) => next('route')).use(send),
    ],
    [
      "after next('router')",
      (app) =>
        app.use(router((one) => one.use(guard(), (_req, _res, next) => next('router')))).use(send),
    ],
    ['in later middleware', (app) => app.get('/a/1', guard(), pass).use(send)],
    [
      'in a route outside its router',
      (app) => app.use(router((one) => one.use(guard()))).get('/a/1', send),
    ],
    [
      'in the next router',
      (app) =>
        app.use(router((one) => one.use(guard()))).use(router((one) => one.get('/a/1', send))),
    ],
    ['outside its sub-app', (app) => app.use(express().use(guard())).get('/a/1', send)],
  ])('%s', async (_name, build) => {
    expect(await bodyOf(build)).toEqual(row);
  });
});
