import {
  type AdviceOptions,
  body,
  controllerAdvice,
  DefaultMessageCodesResolver,
  defineConstraint,
  Field,
  getBindingResult,
  Integer,
  type Middleware,
  Min,
  NotBlank,
  NotNull,
  Pattern,
  Size,
  Validator,
} from 'express-databinder';
import { describe, expect, it } from 'vitest';
import { dto } from '../../support/dto';
import { echo, postJson, serve } from '../../support/http';

class Person {
  @Field(Integer) age?: number;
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

class Line {
  @Field(Integer) @Min(1) qty!: number;
}

const InBody = dto({ id: { type: Integer, rules: [NotNull(), Min(1)] } });

describe('message codes', () => {
  const keys = ['tooOld.person.age', 'tooOld.age', 'tooOld'];

  it.each([0, 1, 2])(
    'picks the most specific message when the first %i are missing',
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
    const texts = (await import(`../../../locales/${languages[index]}.json`)).default;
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

describe("a constraint's message", () => {
  const messageOf = async (rule: unknown, email: string, options?: AdviceOptions) => {
    const route = body(dto({ email: { type: String, rules: [rule] } }), { objectName: 'user' });
    const response = await serve((app) => app.post('/', route), options)
      .post('/')
      .send({ email });
    return response.body.errors[0].message;
  };

  it('keeps a message with a colon whole', async () => {
    expect(await messageOf(Pattern(/\d+/, { message: 'Format:hh' }), 'x')).toBe('Format:hh');
  });

  it('never takes a branch of nested messages for a message', async () => {
    const messages = { en: { Size: { user: { name: 'about the name' } } } };
    expect(await messageOf(Size({ min: 3 }), 'x', { messages })).toBe(
      'must have at least 3 characters',
    );
  });

  it.each(['{{max}}', '{max}', '$t(x)', '01/02 & <b>', "$& $' $1"])(
    'shows the value %s as it was sent',
    async (sent) => {
      const text = 'not {{validatedValue}}';
      expect(await messageOf(Size({ max: 1, message: text }), sent)).toBe(`not ${sent}`);
      expect(
        await messageOf(Size({ max: 1 }), sent, { messages: { en: { Size: text, x: 'no' } } }),
      ).toBe(`not ${sent}`);
    },
  );

  it("lets no attribute named like one of i18next's options change the language or the key", async () => {
    const Odd = defineConstraint({
      name: 'Odd',
      defaults: { lng: 'de', ns: 'other', count: 2 },
      isValid: () => false,
    });
    const messages = { en: { Odd: '{{lng}} {{ns}} {{count}}' }, de: { Odd: 'deutsch' } };
    expect(await messageOf(Odd(), 'x', { messages })).toBe('de other 2');
  });

  it.each([
    [undefined, 'pt-BR'],
    [['pt', 'en'], 'pt'],
  ])(
    'serves a Brazilian the Portuguese message, with the languages %j',
    async (languages, served) => {
      const messages = { pt: { Min: 'pouco' }, en: { Min: 'little' } };
      const response = await postJson(Line, { qty: 0 }, undefined, { messages, languages }).set(
        'Accept-Language',
        'pt-BR,en;q=0.5',
      );
      expect(response.body.errors[0].message).toBe('pouco');
      expect(response.headers).toMatchObject({
        'content-language': served,
        vary: 'Accept-Language',
      });
    },
  );
});

describe('the advice', () => {
  it('keeps the label of a field called detail apart from the detail of the response', async () => {
    const Ticket = dto({ detail: { type: String, rules: [NotNull()] } });
    const answerWith = async (en: Record<string, string>) => {
      const client = serve((app) => app.post('/', body(Ticket), echo), { messages: { en } });
      const { title, detail, errors } = (await client.post('/').send({})).body;
      return [title, detail, errors[0].message];
    };
    expect(await answerWith({ detail: 'Description', NotNull: '{{field}} is needed' })).toEqual([
      'Bad Request',
      'The request has 1 error.',
      'Description is needed',
    ]);
    expect(
      await answerWith({ 'Problem.title.400': 'Oops', 'Problem.detail': '{{count}} to fix' }),
    ).toEqual(['Oops', '1 to fix', 'must have a value']);
  });

  it("reads Java's ${validatedValue}, and keeps a currency sign before other values", async () => {
    const Min = '${validatedValue}: ${{validatedValue}} is under ${value}';
    const client = serve((app) => app.post('/', body(InBody), echo), { messages: { en: { Min } } });
    expect((await client.post('/').send({ id: 0 })).body.errors[0].message).toBe(
      '0: $0 is under $1',
    );
  });

  it('gives a page its messages by wire name, in the language of the request', async () => {
    const advice = controllerAdvice({ messages: { de: { Min: 'zu klein' } } });
    const type = dto({ unitCount: { type: Integer, name: 'unit_count', rules: [Min(1)] } });
    const client = serve((app) =>
      app.post('/', body(type, { onError: 'continue' }), async (req, res) => {
        getBindingResult(req).reject('soldOut', [], 'Ausverkauft');
        res.json(await advice.messagesFor(req));
      }),
    );
    const response = await client.post('/').set('Accept-Language', 'de-CH').send({ unit_count: 0 });
    expect(response.body).toEqual({ unit_count: ['zu klein'], '': ['Ausverkauft'] });
    expect(response.headers).toMatchObject({ 'content-language': 'de', vary: 'Accept-Language' });
  });
});
