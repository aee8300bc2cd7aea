import { type RequestHandler, Router } from 'express';
import { bind, Integer, NotNull, optional, params, type RouteOptions } from 'express-databinder';
import { describe, expect, it } from 'vitest';
import { serve } from '../support/http';
import { captureWarnings } from '../support/results';

const done: RequestHandler = (_req, res) => void res.json({});

/** The status and the warnings of two requests. */
async function outcomeOf(path: string | string[], binder: unknown, url: string) {
  const warnings = captureWarnings();
  const client = serve((app) => app.post(path, binder as RequestHandler, done));
  await client.post(url).send({});
  return [(await client.post(url).send({})).status, ...warnings];
}

describe('a field that is no parameter of its route', () => {
  const named = expect.stringContaining('declares idd, but the route has only shop, id.');

  it.each<[string, unknown, number]>([
    ['is required', params({ idd: Integer }), 400],
    ['has a constraint', params({ idd: optional(Integer, NotNull()) }), 400],
    ['is optional, beside a parameter with no field', params({ idd: optional(Integer) }), 200],
    [
      'finds a stored object',
      bind({ params: { idd: Integer }, body: { a: String } }, { onto: () => ({ a: '' }) }),
      400,
    ],
  ])('gets one warning if it %s', async (_, binder, status) => {
    expect(await outcomeOf('/:shop/:id', binder, '/1/2')).toEqual([status, named]);
  });

  it("gets one where the handler takes the errors, and in a router without its parent's parameters", async () => {
    const warnings = captureWarnings();
    const options: RouteOptions = { onError: 'continue' };
    const router = Router().get('/', params({ id: Integer }, options), done);
    await serve((app) => app.use('/:id', router)).get('/1');
    expect(warnings).toEqual([expect.stringMatching(/has no parameters.*mergeParams/)]);
  });

  it('gets none for a bad value, a parameter that was left out, or a shared class', async () => {
    expect(await outcomeOf('/:id', params({ id: Integer }), '/x')).toEqual([400]);
    expect(await outcomeOf(['/a', '/a/:id'], params({ id: Integer }), '/a')).toEqual([400]);
    const shared = params({ shop: Integer, id: optional(Integer) });
    expect(await outcomeOf('/:shop', shared, '/1')).toEqual([200]);
  });
});
