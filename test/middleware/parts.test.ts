import {
  bind,
  body,
  bound,
  Field,
  getBindingResult,
  Integer,
  Min,
  NotNull,
  query,
  UUID,
} from 'express-databinder';
import { describe, expect, it } from 'vitest';
import { dto } from '../support/dto';
import { problemsOf, serve } from '../support/http';

const withId = () => dto({ id: { type: Integer, rules: [NotNull(), Min(1)] } });
const [InPath, InQuery, InHeaders, InBody] = [withId(), withId(), withId(), withId()];
const all = { params: InPath, query: InQuery, headers: InHeaders, body: InBody };
const Named = dto({ name: String });

describe('several parts', () => {
  const put = (id: number, options = {}) =>
    serve((app) =>
      app.put('/:id', bind(all, options), (req, res) => {
        res.json([
          req.params,
          req.query,
          bound(req, InHeaders),
          req.body,
          req.query instanceof InQuery,
        ]);
      }),
    )
      .put(`/${id}?id=${id * 2}`)
      .set('ID', `${id * 3}`)
      .send({ id: id * 4 });

  it('binds each part to its own object', async () => {
    expect((await put(1)).body).toEqual([{ id: 1 }, { id: 2 }, { id: 3 }, { id: 4 }, true]);
  });

  it('reports the same error once for each part', async () => {
    expect((await put(0)).body.errors).toEqual(
      Object.keys(all).map((part) => ({
        in: part,
        field: 'id',
        pointer: '#/id',
        code: 'Min',
        params: { value: 1 },
        message: 'must be at least 1',
      })),
    );
  });

  it('holds all parts together to the error limit', async () => {
    const response = await put(0, { limits: { errors: 1 } });
    expect(response.body).toMatchObject({
      truncated: true,
      detail: 'The request has more than 1 error.',
      errors: [{ in: 'params' }],
    });
  });

  it('reports the other parts beside a body that cannot be read', async () => {
    const response = await serve((app) => app.post('/', bind({ query: InQuery, body: InBody })))
      .post('/')
      .send('id=1');
    expect([response.status, problemsOf(response)]).toEqual([
      415,
      ['id NotNull', 'unsupportedMediaType'],
    ]);
  });

  it('gives a handler that continues the errors of all binders, or of one class', async () => {
    const onError = 'continue';
    const client = serve((app) =>
      app.post('/', query(InQuery, { onError }), body(InBody, { onError }), (req, res) => {
        res.json([
          getBindingResult(req).getErrorCount(),
          getBindingResult(req, InQuery).getFieldError('id')?.code,
          req.body,
        ]);
      }),
    );
    expect((await client.post('/').send({ id: 0 })).body).toEqual([2, 'NotNull', { id: 0 }]);
  });

  it('keeps the errors of an earlier route that passed the request on', async () => {
    const onError = 'continue';
    const client = serve((app) => {
      app.post('/', query(InQuery, { onError }), (_req, _res, next) => next('route'));
      app.post('/', body(InBody, { onError }), (req, res) => {
        res.json([getBindingResult(req).hasErrors(), getBindingResult(req, InBody).hasErrors()]);
      });
    });
    expect((await client.post('/').send({ id: 1 })).body).toEqual([true, false]);
  });

  it('throws at set-up for parts that cannot be bound', () => {
    expect(() => bind({})).toThrow(/one or more of/);
    expect(() => bind({ body: InBody, form: InBody })).toThrow(/either body or form/);
    expect(() => query([Integer])).toThrow(/needs a DTO class/);
  });

  it('names what was bound when asked for another class', async () => {
    const client = serve((app) => app.get('/', query(InQuery), (req) => void bound(req, InBody)));
    expect((await client.get('/?id=1')).body.passedOn).toBe(
      'bound: no Sample has been bound for this request. Bound: Sample.',
    );
  });

  it('reports a bad path parameter and a bad query in one response', async () => {
    class ById {
      @UUID() id!: string;
    }
    class Paging {
      @Field(Integer) page = 0;
    }
    const client = serve((app) => app.get('/rateplans/:id', bind({ params: ById, query: Paging })));
    const response = await client.get('/rateplans/not-a-uuid?page=x');
    expect(response.status).toBe(400);
    expect(response.body.errors).toMatchObject([
      { in: 'params', field: 'id', code: 'UUID' },
      { in: 'query', field: 'page', code: 'typeMismatch' },
    ]);
  });

  it('rejects unknown keys of the body and not those of the query', async () => {
    const route = bind({ query: dto({ page: Integer }), body: Named }, { unknownFields: 'reject' });
    const response = await serve((app) => app.post('/', route))
      .post('/?utm_source=x')
      .send({ nmae: 'a' });
    expect(problemsOf(response)).toEqual(['nmae unknownField']);
  });
});
