import { type RequestHandler, Router } from 'express';
import { bound, Field, Integer, params } from 'express-databinder';
import { describe, expect, it } from 'vitest';
import { serve } from '../support/http';

class ById {
  @Field(Integer) id!: number;
}
class ByShop {
  @Field(Integer, { name: 'shop_id' }) shopId!: number;
}

describe('req.params', () => {
  it('keeps the parameters that the class does not declare, which bound() leaves out', async () => {
    const client = serve((app) =>
      app.get('/shops/:shopId/items/:id', params(ById), (req, res) => {
        res.json([req.params, bound(req, ById), req.params instanceof ById]);
      }),
    );
    expect((await client.get('/shops/3/items/9')).body).toEqual([
      { shopId: '3', id: 9 },
      { id: 9 },
      true,
    ]);
  });

  it('has the values of two binders', async () => {
    const binders = [params(ByShop), params(ById)] as unknown as RequestHandler[];
    const client = serve((app) =>
      app.get('/:shop_id/:id', ...binders, (req, res) => {
        res.json(req.params);
      }),
    );
    expect((await client.get('/3/9')).body).toEqual({ shopId: 3, id: 9 });
  });

  it('has working methods and accessors, although they use private fields', async () => {
    class Slug {
      #text = '';
      @Field(String)
      set slug(text: string) {
        this.#text = text;
      }
      get slug() {
        return this.#text;
      }
      shout() {
        return this.#text.toUpperCase();
      }
    }
    const client = serve((app) =>
      app.get('/:shop/:slug', params(Slug), (req, res) => {
        res.json([req.params.shop, req.params.slug, req.params.shout()]);
      }),
    );
    expect((await client.get('/3/tea')).body).toEqual(['3', 'tea', 'TEA']);
  });

  it('is made of strings again after use(), while bound() has the values', async () => {
    const router = Router()
      .use('/:id', params(ById))
      .get('/:id', (req, res) => void res.json([req.params.id, bound(req, ById).id]));
    expect((await serve((app) => app.use(router)).get('/9')).body).toEqual(['9', 9]);
  });
});
