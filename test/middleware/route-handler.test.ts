import type { RequestHandler } from 'express';
import {
  BigDecimal,
  BindException,
  body,
  Field,
  getBindingResult,
  Integer,
  Max,
  MethodArgumentNotValidException,
  Min,
  NotBlank,
  NotNull,
  type RouteOptions,
  ValidationUtils,
  Validator,
} from 'express-databinder';
import { describe, expect, test } from 'vitest';
import { dto } from '../support/dto';
import { echo, problemsOf, serve } from '../support/http';
import { overstocked, Product, stockLimit } from '../support/products';
import { errorsOf } from '../support/results';

class AgencyResource {
  @Field(Integer) @NotNull() @Min(1) @Max(20) id!: number;
  @NotNull() name!: string;
  @Field(String, { name: 'ein' }) @NotNull() EIN!: string;
}

const Named = dto({ name: String, price: BigDecimal });

function post(
  bytes: Buffer | string | undefined,
  headers: Record<string, string> = {},
  earlier: RequestHandler[] = [],
  options?: RouteOptions,
) {
  return serve((app) => app.post('/', ...earlier, body(Named, options), echo))
    .post('/')
    .set({ 'Content-Type': 'application/json', ...headers })
    .serialize((data) => data as string)
    .send(bytes);
}

test('a body that breaks constraints gets a 400 with every error and its message codes', async () => {
  let thrown: unknown;
  const client = serve((app) => {
    app.post('/', body(AgencyResource), echo);
    app.use((error: unknown, _req: unknown, _res: unknown, next: (error: unknown) => void) =>
      next((thrown = error)),
    );
  });
  const response = await client.post('/').send({ id: 50, ein: 'ABC123' });

  expect(response.status).toBe(400);
  expect(problemsOf(response)).toEqual(['id Max', 'name NotNull']);
  expect(thrown).toBeInstanceOf(MethodArgumentNotValidException);
  expect((thrown as BindException).getBindingResult().getFieldError('name')?.codes).toEqual([
    'NotNull.agencyResource.name',
    'NotNull.name',
    'NotNull.String',
    'NotNull',
  ]);
});

test("with onError 'continue' a handler adds errors and answers in its own way", async () => {
  const client = serve((app) =>
    app.post('/', body(Product, { onError: 'continue' }), async (req, res) => {
      const result = getBindingResult(req);
      await ValidationUtils.invokeValidator(stockLimit, req.body, result);
      res.status(422).json({ price: req.body.unitPrice, errors: errorsOf(result) });
    }),
  );
  await client
    .post('/')
    .send(overstocked)
    .expect(422, { price: 1500, errors: ['name NotBlank', 'unitsInStock stock.tooHigh'] });
});

test('a validator reads a path parameter from its context', async () => {
  class Project {
    @NotBlank() name!: string;
  }
  const uniquePerUser = Validator.forInstanceOf(Project, ({ name }, errors, { request }) => {
    if (request?.params.userId === '7' && name === 'Garden') errors.rejectValue('name', 'taken');
  });
  const client = serve((app) =>
    app.post('/users/:userId/projects', body(Project, { validators: [uniquePerUser] }), echo),
  );

  expect(problemsOf(await client.post('/users/7/projects').send({ name: 'Garden' }))).toEqual([
    'name taken',
  ]);
  await client.post('/users/8/projects').send({ name: 'Garden' }).expect(200);
});

describe('a validator that throws', () => {
  const parserLike = Object.assign(new Error('like a parser'), {
    status: 400,
    type: 'entity.parse.failed',
  });

  test.each([
    [new Error('database down'), 'database down'],
    [parserLike, 'like a parser'],
    [undefined, 'Validation threw undefined.'],
    ['route', 'Validation threw route.'],
  ])('gives a 500 for %s, whether it throws or rejects', async (thrown, passedOn) => {
    const fail = () => {
      throw thrown;
    };
    for (const validate of [fail, async () => fail()]) {
      const validators = [Validator.forInstanceOf(Named, validate)];
      const response = await post('{"name":1}', {}, [], { validators, onError: 'continue' });
      expect([response.status, response.body]).toEqual([500, { passedOn }]);
    }
  });
});

test('leaves the properties of a request and its response as they were', async () => {
  const propertiesOf = (req: Parameters<RequestHandler>[0]) => [
    Object.getOwnPropertyDescriptor(req, 'url'),
    Object.getOwnPropertyDescriptor(req.res, 'sendDate'),
  ];
  const seen: unknown[] = [];
  const note: RequestHandler = (req, _res, next) => {
    seen.push(propertiesOf(req));
    next();
  };
  const client = serve((app) => app.post('/', note, body({ name: String }), note, echo));
  const response = await client.post('/?a=1').send({ name: 'Ada' });
  expect(response.headers.date).toBeDefined();
  expect(seen[1]).toEqual(seen[0]);
  expect(seen[1]).toMatchObject([{ value: '/?a=1' }, { value: true }]);
});
