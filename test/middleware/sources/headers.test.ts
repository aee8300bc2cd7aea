import { bound, headers, Integer, Min, NotNull, oneOf } from 'express-databinder';
import { describe, expect, it } from 'vitest';
import { dto } from '../../support/dto';
import { problemsOf, serve } from '../../support/http';

const InHeaders = dto({ id: { type: Integer, rules: [NotNull(), Min(1)] } });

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
