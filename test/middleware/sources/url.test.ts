import express from 'express';
import {
  bound,
  createBinding,
  type FieldType,
  headers,
  Integer,
  Min,
  NotNull,
  params,
  query,
} from 'express-databinder';
import { describe, expect, it } from 'vitest';
import { dto } from '../../support/dto';
import { problemsOf, serve } from '../../support/http';

const withId = () => dto({ id: { type: Integer, rules: [NotNull(), Min(1)] } });
const [InPath, InQuery, InHeaders] = [withId(), withId(), withId()];

const get = (type: FieldType, search: string) =>
  serve((app) => app.get('/', query(type), (req, res) => void res.json(req.query))).get(
    `/?${search}`,
  );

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
});

describe('a query', () => {
  it('reads false as false, and refuses a word that is no boolean', async () => {
    const type = dto({ archived: Boolean });
    expect((await get(type, 'archived=false')).body).toEqual({ archived: false });
    expect(problemsOf(await get(type, 'archived=maybe'))).toEqual(['archived typeMismatch']);
  });

  it('makes a list of a key that is sent once', async () => {
    expect((await get(dto({ ids: [Integer] }), 'ids=7')).body).toEqual({ ids: [7] });
  });

  it('hands the handler a number from the query', async () => {
    expect((await get(dto({ page: Integer }), 'page=2')).body).toEqual({ page: 2 });
  });

  it('reads 25 repeated keys and a bracketed one', async () => {
    const ids = Array.from({ length: 25 }, (_, index) => index);
    const type = dto({ ids: [Integer], range: dto({ min: Integer }) });
    const response = await get(type, `${ids.map((id) => `ids=${id}`).join('&')}&range[min]=1`);
    expect(response.body).toEqual({ ids, range: { min: 1 } });
  });
});
