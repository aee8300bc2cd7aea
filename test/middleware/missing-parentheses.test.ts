import express from 'express';
import {
  bind,
  body,
  controllerAdvice,
  cookies,
  form,
  headers,
  params,
  query,
} from 'express-databinder';
import request from 'supertest';
import { expect, test } from 'vitest';
import { captureWarnings } from '../support/results';

// Only plain JavaScript can mount these functions without calling them.

test.each(Object.entries({ body, form, query, params, headers, cookies, bind }))(
  '%s without parentheses fails the request, and names the fix',
  async (name, factory) => {
    const errors: unknown[] = [];
    const onServerError = (error: unknown) => void errors.push(error);
    const app = express();
    app.post('/', factory as never);
    app.use(controllerAdvice({ otherErrors: 'answer', onServerError }));
    await request(app).post('/').send({}).expect(500);
    expect(errors.map(String)).toEqual([
      expect.stringContaining(`${name} lacks its parentheses: call it with a DTO, as in ${name}(`),
    ]);
  },
);

test('controllerAdvice without parentheses answers with its defaults, and warns once', async () => {
  const warnings = captureWarnings();
  const app = express();
  app.post('/', body({ name: String }));
  app.use(controllerAdvice as never);
  for (const input of [{}, { name: null }]) {
    const response = await request(app).post('/').send(input).expect(400);
    expect(response.body.errors).toMatchObject([{ field: 'name', code: 'required' }]);
  }
  await request(app).get('/unknown').expect(404);
  expect(warnings).toEqual([
    'controllerAdvice lacks its parentheses: write app.use(controllerAdvice()).',
  ]);
});
