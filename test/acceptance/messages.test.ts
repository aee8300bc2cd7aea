import {
  type AdviceOptions,
  body,
  DefaultMessageCodesResolver,
  Field,
  Integer,
  type Middleware,
  NotBlank,
  NotNull,
  Size,
  Validator,
} from 'express-databinder';
import { describe, expect, it } from 'vitest';
import { serve } from '../support/http';

class Person {
  @Field(Integer) age?: number;
}
class Test {
  @Field(String) @Size({ min: 2, max: 5 }) name?: string;
  @Field(Integer) @NotNull() count?: number;
}

const tooOld = Validator.forInstanceOf(Person, (_, errors) => errors.rejectValue('age', 'tooOld'));

async function messageFor(
  route: Middleware<{ body: Person }>,
  options: AdviceOptions,
  language = 'en',
) {
  const client = serve((app) => app.post('/', route), options);
  const response = await client.post('/').set('Accept-Language', language).send({ age: 120 });
  return response.body.errors[0].message;
}

describe('message codes', () => {
  const keys = ['tooOld.person.age', 'tooOld.age', 'tooOld'];

  it.each([0, 1, 2])(
    'picks the most specific text when the first %i are missing',
    async (missing) => {
      const en = Object.fromEntries(keys.slice(missing).map((key) => [key, `text of ${key}`]));
      const message = await messageFor(body(Person, { validators: [tooOld] }), {
        messages: { en },
      });
      expect(message).toBe(`text of ${keys[missing]}`);
    },
  );

  it('puts the code last in the postfix format', async () => {
    const messageCodesResolver = new DefaultMessageCodesResolver({ format: 'postfix' });
    const route = body(Person, { validators: [tooOld], messageCodesResolver });
    const en = { 'person.age.tooOld': 'postfix', 'tooOld.person.age': 'prefix' };
    expect(await messageFor(route, { messages: { en } })).toBe('postfix');
  });
});

it('answers simultaneous requests each in its own language', async () => {
  class User {
    @NotBlank() name!: string;
  }
  const slow = Validator.forInstanceOf(User, () => new Promise((done) => setImmediate(done)));
  const client = serve((app) => app.post('/', body(User, { validators: [slow] })));
  const languages = ['en', 'zh-CN', 'pt-BR'];
  const responses = await Promise.all(
    languages.map((language) => client.post('/').set('Accept-Language', language).send({})),
  );
  for (const [index, response] of responses.entries()) {
    const texts = (await import(`../../locales/${languages[index]}.json`)).default;
    expect(response.headers['content-language']).toBe(languages[index]);
    expect(response.body).toMatchObject({
      title: texts['title.400'],
      errors: [{ message: texts.NotBlank }],
    });
  }
});

it('fills in positional arguments', async () => {
  const validator = Validator.forInstanceOf(Person, ({ age }, errors) =>
    errors.rejectValue('age', 'wrong', ['a pupil', age]),
  );
  const messages = { en: { wrong: '{{1}} is not valid for {{0}}' } };
  expect(await messageFor(body(Person, { validators: [validator] }), { messages })).toBe(
    '120 is not valid for a pupil',
  );
});

it('translates the label of a field', async () => {
  const messages = {
    de: { tooOld: '{{field}} ist zu hoch', 'person.age': 'Das Alter', age: 'Alter' },
  };
  expect(await messageFor(body(Person, { validators: [tooOld] }), { messages }, 'de')).toBe(
    'Das Alter ist zu hoch',
  );
});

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
