import { type AdviceOptions, body, Field, Integer, Min, NotNull, Size } from 'express-databinder';
import { describe, expect, it } from 'vitest';
import { dto } from '../../support/dto';
import { echo, postJson, problemsOf, serve } from '../../support/http';

class Test {
  @Field(String) @Size({ min: 2, max: 5 }) name?: string;
  @Field(Integer) @NotNull() count?: number;
}

const Login = dto({ user: Integer, password: Integer });

const post = (options: AdviceOptions) =>
  serve((app) => app.post('/', body(Login), echo), options)
    .post('/')
    .send({ user: 'ann', password: 'secret' });

const InBody = dto({ id: { type: Integer, rules: [NotNull(), Min(1)] } });

describe('the format of the body', () => {
  const post = (options: AdviceOptions) =>
    serve((app) => app.post('/tests', body(Test, { clock: () => 0 })), options)
      .post('/tests?token=1')
      .send({ name: 'a', count: 'x' });
  const label = (name: string) => ({
    codes: [`test.${name}`, name],
    arguments: null,
    defaultMessage: name,
    code: name,
  });

  it("is Spring Boot's on request", async () => {
    const response = await post({ format: 'spring', includeRejectedValue: true });
    expect(response.type).toBe('application/json');
    expect(response.body).toEqual({
      timestamp: '1970-01-01T00:00:00.000Z',
      status: 400,
      error: 'Bad Request',
      path: '/tests',
      message: "Validation failed for object='test'. Error count: 2",
      errors: [
        {
          objectName: 'test',
          field: 'name',
          code: 'Size',
          codes: ['Size.test.name', 'Size.name', 'Size.String', 'Size'],
          arguments: [label('name'), 5, 2],
          defaultMessage: 'must have 2 to 5 characters',
          bindingFailure: false,
          rejectedValue: 'a',
        },
        {
          objectName: 'test',
          field: 'count',
          code: 'typeMismatch',
          codes: [
            'typeMismatch.test.count',
            'typeMismatch.count',
            'typeMismatch.Integer',
            'typeMismatch',
          ],
          arguments: [label('count')],
          defaultMessage: 'must be a whole number',
          bindingFailure: true,
          rejectedValue: 'x',
        },
      ],
    });
  });

  it("leaves rejected values out of Spring Boot's by default", async () => {
    const response = await post({ format: 'spring' });
    expect(response.body.errors.map((error: object) => 'rejectedValue' in error)).toEqual([
      false,
      false,
    ]);
  });

  it('is what a function makes of the errors', async () => {
    const response = await post({
      format: ({ errors }) => ({
        fieldErrors: errors.map(({ field, message }) => ({ field, message })),
      }),
    });
    expect(response.status).toBe(400);
    expect(response.body).toEqual({
      fieldErrors: [
        { field: 'name', message: 'must have 2 to 5 characters' },
        { field: 'count', message: 'must be a whole number' },
      ],
    });
  });

  it('can be just the first message', async () => {
    const response = await post({ format: ({ errors }) => errors[0]?.message });
    expect(response.body).toBe('must have 2 to 5 characters');
  });
});

describe('the advice', () => {
  it('shows the rejected values that a predicate chooses', async () => {
    const response = await post({ includeRejectedValue: ({ field }) => field !== 'password' });
    expect(
      response.body.errors.map((error: { rejectedValue?: string }) => error.rejectedValue),
    ).toEqual(['ann', undefined]);
  });

  it('shows a rejected BigInt as text, and a missing value as null', async () => {
    const type = dto({
      big: { type: BigInt, rules: [Min(1)] },
      none: { type: String, rules: [NotNull()] },
    });
    const response = await serve((app) => app.post('/', body(type)), { includeRejectedValue: true })
      .post('/')
      .send({ big: '0' });
    expect(response.body.errors).toMatchObject([{ rejectedValue: '0' }, { rejectedValue: null }]);
  });

  it('lets a format function change the status', async () => {
    const response = await post({
      format: async (_, { response, result, language }) => (
        response.status(422),
        [result.getErrorCount(), language]
      ),
    });
    expect([response.status, response.body]).toEqual([422, [2, 'en']]);
  });

  it('keeps the content type that a format function sets, but not that of a handler', async () => {
    const typeWith = async (format: AdviceOptions['format']) => {
      const client = serve(
        (app) => {
          app.use((_req, res, next) => {
            res.type('text/csv');
            next();
          });
          app.post('/', body(InBody), echo);
        },
        { format },
      );
      return (await client.post('/').send({})).type;
    };
    expect(await typeWith(({ errors }) => errors)).toBe('application/json');
    expect(
      await typeWith(({ errors }, { response }) => {
        response.type('application/vnd.api+json');
        return { errors };
      }),
    ).toBe('application/vnd.api+json');
  });

  it('takes a format function that gives no body for a fault of the server', async () => {
    expect((await post({ format: () => undefined })).body.passedOn).toMatch(/returned no body/);
  });

  it.each(['problem', 'spring'] as const)(
    'keeps a password out of the %s format',
    async (format) => {
      const type = dto({ password: { type: String, rules: [Size({ min: 8 })] } });
      const response = await postJson(type, { password: 'abc' }, undefined, { format });
      expect(problemsOf(response)).toEqual(['password Size']);
      expect(response.text).not.toContain('abc');
    },
  );
});
