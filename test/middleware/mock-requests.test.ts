import type { Request, RequestHandler } from 'express';
import {
  type BindException,
  bind,
  body,
  bound,
  cookies,
  dtoOf,
  form,
  Integer,
  Min,
  optional,
  query,
  required,
} from 'express-databinder';
import { createMocks, type RequestOptions } from 'node-mocks-http';
import { describe, expect, it } from 'vitest';
import { errorsOf } from '../support/results';

const Counted = dtoOf('Counted', { count: required(Integer, Min(1)) });

/** Runs the binders on a mock, and gives it with the errors of the first one that has any. */
async function run(options: RequestOptions, ...binders: unknown[]) {
  const { req, res } = createMocks<Request>(options);
  for (const binder of binders as RequestHandler[]) {
    const error = await new Promise((resolve) => void binder(req, res, resolve));
    if (error) return { req, errors: errorsOf((error as BindException).getBindingResult()) };
  }
  return { req, errors: [] };
}

describe('a request from node-mocks-http', () => {
  it.each([
    ['body', body(Counted), {}],
    ['body, with a Content-Type', body(Counted), { 'content-type': 'application/json' }],
    ['body, with a length', body(Counted), { 'content-length': '13' }],
    ['form', form(Counted), {}],
    ['form, as multipart', form(Counted), { 'content-type': 'multipart/form-data' }],
  ])('has its body validated by %s', async (_, binder, headers) => {
    const good = await run({ headers, body: { count: '2' } }, binder);
    expect([good.errors, good.req.body]).toEqual([[], { count: 2 }]);
    expect((await run({ headers, body: { count: 0 } }, binder)).errors).toEqual(['count Min']);
  });

  it('has an empty body validated, unless the body is optional', async () => {
    expect((await run({ body: {} }, body(Counted))).errors).toEqual(['count required']);
    const { req, errors } = await run({}, body(Counted, { optional: true }));
    expect([errors, req.body]).toEqual([[], undefined]);
  });

  it('is still refused for a Content-Type that the route does not take', async () => {
    const options = { headers: { 'content-type': 'text/xml' }, body: { count: 1 } };
    expect((await run(options, body(Counted))).errors).toEqual(['unsupportedMediaType']);
  });

  it('has its query validated, by each binder', async () => {
    const Flagged = { dryRun: optional(Boolean) };
    const given = { url: '/?count=1', query: { count: '2', dryRun: 'true' } };
    const { req } = await run(given, query(Counted), query(Flagged));
    expect([bound(req, Counted), req.query]).toEqual([{ count: 2 }, { dryRun: true }]);
    expect((await run({ query: { count: '0' } }, query(Counted))).errors).toEqual(['count Min']);
    expect((await run({ url: '/?dryRun' }, query(Flagged))).req.query).toEqual({ dryRun: true });
  });

  it('has its parameters, headers and cookies validated', async () => {
    const zero = { count: '0' };
    expect((await run({ cookies: zero }, cookies(Counted))).errors).toEqual(['count Min']);
    const both = bind({ params: Counted, headers: { size: Integer } });
    expect((await run({ params: zero, headers: { size: 'x' } }, both)).errors).toEqual([
      'count Min',
      'size typeMismatch',
    ]);
  });
});
