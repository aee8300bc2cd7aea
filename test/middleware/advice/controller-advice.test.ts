import express from 'express';
import {
  body,
  compile,
  controllerAdvice,
  Integer,
  MethodArgumentNotValidException,
  Min,
  NotNull,
} from 'express-databinder';
import { describe, expect, it } from 'vitest';
import { dto } from '../../support/dto';
import { problemsOf, serve } from '../../support/http';

const Login = dto({ user: Integer, password: Integer });
const InBody = dto({ id: { type: Integer, rules: [NotNull(), Min(1)] } });

describe('the advice', () => {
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

  it.each<[object, RegExp]>([
    [{ format: 'xml' }, /format must be/],
    [{ locale: 'de' }, /locale must be a function/],
    [{ includeRejectedValue: 'false' }, /includeRejectedValue must be/],
    [{ mesages: {} }, /mesages/],
    [{ messages: { NotNull: 'x' } }, /under their language/],
    [{ messages: { NotNull: { name: 'x' } } }, /under their language/],
    [{ messages: 'i18n' }, /loadMessages\('i18n'\)/],
    [{ languages: 'de' }, /languages must list/],
    [{ languages: [] }, /languages must list/],
    [{ fallbackLanguage: 'German' }, /must be a language tag/],
    [{ namespace: 'errors' }, /Give i18n too/],
    [{ i18n: {} }, /i18next instance/],
  ])('throws at set-up for %j', (options, message) => {
    expect(() => controllerAdvice(options)).toThrow(message);
  });
});
