import { Ajv2020 } from 'ajv/dist/2020.js';
import express from 'express';
import {
  type AdviceOptions,
  body,
  controllerAdvice,
  dtoOf,
  Integer,
  mapOf,
  operation,
  params,
  type Problem,
  query,
  ResponseStatusException,
  toOpenApi,
} from 'express-databinder';
import request from 'supertest';
import { describe, expect, it } from 'vitest';
import { echo } from '../../support/http';
import { captureWarnings } from '../../support/results';

const info = { title: 'Store', version: '1.0.0' };
const ApiError = dtoOf('ApiError', { errors: mapOf([String]) });
const format = ({ errors }: Problem) => ({
  errors: Object.fromEntries(errors.map(({ field = 'body', message }) => [field, [message]])),
});

function appWith(options: AdviceOptions) {
  const advice = controllerAdvice({ onServerError() {}, ...options });
  const app = express();
  app.get('/users', query({ page: Integer }), echo);
  app.post('/users', body({ name: String }, { limits: { bodyBytes: 50 } }), echo);
  app.get(
    '/users/:id',
    operation({ responses: { 404: 'No such user' } }),
    params({ id: Integer }),
    () => {
      throw new ResponseStatusException(404);
    },
  );
  app.use(advice);
  return { app, document: toOpenApi(app, { info, advice }) };
}

describe('the option advice', () => {
  it('gives each route the statuses that it can answer with', () => {
    const { paths, components } = appWith({ status: 422 }).document;
    const statuses = [paths['/users']?.get, paths['/users']?.post, paths['/users/{id}']?.get].map(
      (one) => Object.keys(one?.responses ?? {}).join(),
    );
    expect(statuses).toEqual(['422,default', '400,413,415,422,default', '404,422,default']);
    expect(components.responses).toMatchObject({
      BadRequest: { description: 'The request cannot be read.' },
      UnprocessableContent: { description: 'The request has errors.' },
    });
  });

  it.each<[string, AdviceOptions, string]>([
    ['problem details', {}, 'Problem'],
    ["Spring's body", { format: 'spring', status: 409 }, 'SpringErrorBody'],
    ['a body of its own', { format, errorType: ApiError, status: 422 }, 'ApiError'],
  ])('describes every error of an advice with %s', async (_, options, name) => {
    const { app, document } = appWith({ ...options, otherErrors: 'answer' });
    const { components } = document;
    const ajv = new Ajv2020({ strict: false, validateFormats: false });
    const schema = { $ref: `#/components/schemas/${name}` };
    const post = (type: string, text: string) => request(app).post('/users').type(type).send(text);
    for (const [path, method, { status, type, body: sent }] of [
      ['/users', 'get', await request(app).get('/users')],
      ['/users', 'post', await post('json', '{}')],
      ['/users', 'post', await post('json', '{')],
      ['/users', 'post', await post('json', ' '.repeat(60))],
      ['/users', 'post', await post('text', 'x')],
      ['/users/{id}', 'get', await request(app).get('/users/1')],
      ['/users/{id}', 'get', await request(app).get('/users/%E0')],
    ] as const) {
      const stated: { $ref?: string } | undefined =
        document.paths[path]?.[method]?.responses[status];
      const response = components.responses[stated?.$ref?.split('/').at(-1) ?? ''] ?? stated;
      expect(response).toHaveProperty('content', { [type]: { schema } });
      expect(ajv.validate({ ...schema, components }, sent)).toBe(true);
    }
  });

  it('allows any JSON for a format function without errorType, and warns', () => {
    const warnings = captureWarnings();
    const { responses } = appWith({ format }).document.components;
    expect(responses.BadRequest).toHaveProperty('content', { 'application/json': { schema: {} } });
    expect(warnings).toEqual([expect.stringContaining('controllerAdvice({ format, errorType')]);
  });

  it('throws for what cannot be meant', () => {
    const document = (options: object) => () => toOpenApi(express(), { info, ...options });
    expect(document({ advice: { status: 422 } })).toThrow('what controllerAdvice() returns');
    expect(document({ advice: controllerAdvice })).toThrow('what controllerAdvice() returns');
    expect(document({ advice: controllerAdvice(), format: 'spring' })).toThrow('format differs');
    expect(() => controllerAdvice({ errorType: ApiError })).toThrow(
      'what a format function returns',
    );
    expect(() => controllerAdvice({ format, errorType: 'x' as never })).toThrow(
      /errorType.*not a type/,
    );
  });
});
