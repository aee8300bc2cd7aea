import {
  BindingResult,
  body,
  compile,
  ConstraintViolationException,
  createBinding,
  createMessageSource,
  DataBinder,
  defineConstraint,
  dtoOf,
  getBindingResult,
  group,
  Integer,
  type MessageSource,
  MethodArgumentNotValidException,
  NotBlank,
  optional,
  ResponseStatusException,
  Size,
  Valid,
  validate,
  Validated,
  validateProperty,
  validateSync,
  Validator,
} from 'express-databinder';
import { describe, expect, it, vi } from 'vitest';
import { serve } from '../support/http';
import { captureWarnings, errorsOf } from '../support/results';

const messages = {
  en: {
    'name.short': 'needs {min} letters',
    town: 'The town',
    Size: 'by code',
    taken: '{0} is taken',
    onlyEnglish: 'in English',
  },
  de: { 'name.short': 'braucht {min} Zeichen', town: 'Der Ort', taken: '{0} ist vergeben' },
};
const messageSource = createMessageSource({ messages });
const User = dtoOf('User', {
  name: optional(String, Size({ min: 3, message: '{name.short}' })),
  city: optional(String, Size({ min: 3, message: '{town}: {{validatedValue}}?' })),
  nick: optional(String, Size({ min: 9 })),
});
const input = { name: 'Al', city: 'X', nick: '{town}' };
const user = () => Object.assign(new User(), input);
const english = ['needs 3 letters', 'The town: X?', 'must have at least 9 characters'];
const german = ['braucht 3 Zeichen', 'Der Ort: X?', 'must have at least 9 characters'];
const defaults = (result: Pick<BindingResult, 'getAllErrors'>) =>
  result.getAllErrors().map((error) => error.getDefaultMessage());

describe('the option messageSource', () => {
  it('resolves the keys in default messages, and in no binder that lacks it', async () => {
    const binder = new DataBinder(User, { messageSource });
    binder.bind(input);
    expect(defaults(binder.validateSync())).toEqual(english);
    expect(defaults(await validate(user(), { messageSource }))).toEqual(english);
    expect(defaults(await validateProperty(user(), 'name', { messageSource }))).toEqual([
      english[0],
    ]);
    expect(defaults(compile(User, { messageSource, locale: 'de' }).bindSync(input))).toEqual(
      german,
    );
    expect(defaults(validateSync(user()))[0]).toBe('{name.short}');
    expect(defaults(compile(User).bindSync(input))[0]).toBe('{name.short}');
  });

  it("resolves a validator's key, and none in a rejected value", () => {
    const taken = Validator.forInstanceOf(User, (_, errors) =>
      errors.reject('a', ['Al'], '{taken}'),
    );
    const target = Object.assign(new User(), { city: '{}' });
    expect(defaults(validateSync(target, { messageSource, validators: [taken] }))).toEqual([
      'The town: {}?',
      'Al is taken',
    ]);
    const Echo = { a: optional(String, Size({ max: 1, message: '{{validatedValue}}' })) };
    expect(defaults(compile(Echo, { messageSource }).bindSync({ a: '{town}' }))).toEqual([
      '{town}',
    ]);
  });

  it("gives a violation's message", () => {
    class Service {
      @Validated({ messageSource, parameters: [[Valid()]] })
      save(_user: object) {}
    }
    const thrown = (): unknown => {
      try {
        return new Service().save(user());
      } catch (error) {
        return error;
      }
    };
    const violations = (thrown() as ConstraintViolationException).getConstraintViolations();
    expect(violations.map(({ message }) => message)).toEqual(english);
  });

  it("follows the request's language on a route", async () => {
    const route = createBinding({ messageSource }).body(User, { onError: 'continue' });
    const client = serve((app) =>
      app.post('/', route, (req, res) => void res.json(defaults(getBindingResult(req)))),
    );
    await client.post('/').set('Accept-Language', 'de-AT').send(input).expect(german);
    await client.post('/').send(input).expect(english);
  });

  it("asks a source of the app's own for the key, and refuses what is no source", () => {
    const own = { getMessage: ({ codes }: { codes: string[] }) => `<${codes.join()}>` };
    const result = validateSync(user(), { messageSource: own as unknown as MessageSource });
    expect(defaults(result)[0]).toBe('<name.short>');
    expect(() => compile(User, { messageSource: messages as never })).toThrow(
      'messageSource must be a message source',
    );
  });
});

describe('getMessage with a default message', () => {
  it.each<[string, unknown[] | null, string | null | undefined, string | null | undefined]>([
    ['taken', ['Al'], 'default', 'Al ist vergeben'],
    ['onlyEnglish', null, 'default', 'in English'],
    ['absent', ['Al'], "{0} isn''t here", "Al isn't here"],
    ['absent', null, "is not ''", "is not ''"],
    ['absent', null, '', ''],
    ['NotBlank', null, 'default', 'default'],
    ['absent', null, null, null],
    ['absent', [], undefined, undefined],
    ['taken', ['Al'], null, 'Al ist vergeben'],
  ])('for %s, %j and %j gives %j', (code, args, defaultMessage, expected) => {
    const warnings = captureWarnings();
    expect(messageSource.getMessage(code, args, defaultMessage, 'de')).toBe(expected);
    expect(warnings).toEqual([]);
  });

  it('is told from a locale by the number of arguments', () => {
    expect(messageSource.getMessage('taken', ['Al'], 'de')).toBe('Al ist vergeben');
    expect(messageSource.getMessage('absent', null, 'de', undefined)).toBe('de');
  });
});

describe('Validator.forConstraints', () => {
  const Strict = group('Strict');
  const counted = () => {
    const isValid = vi.fn(async () => false);
    const Free = defineConstraint({ name: 'Free', isValid: async () => isValid() });
    const Account = dtoOf('Account', {
      name: optional(String, Free()),
      note: optional(String, NotBlank({ groups: [Strict] })),
    });
    return { isValid, Account };
  };

  it('reports at the nested path of the errors that it is given', async () => {
    const Team = dtoOf('Team', { lead: optional(User) });
    const team = Object.assign(new Team(), { lead: Object.assign(new User(), { name: 'Al' }) });
    const errors = new BindingResult(team);
    errors.pushNestedPath('lead');
    await Validator.forConstraints().validate(team.lead, errors);
    expect(errorsOf(errors)).toEqual(['lead.name Size']);
  });

  it.each<[string, (binder: DataBinder) => void]>([
    [
      'added',
      (binder) => binder.addValidators(Validator.forConstraints(), Validator.forConstraints()),
    ],
    ['set', (binder) => binder.setValidator(Validator.forConstraints())],
  ])('checks the constraints once when it is %s', async (_, initBinder) => {
    const warnings = captureWarnings();
    const { isValid, Account } = counted();
    expect(errorsOf(await compile(Account, { initBinder }).bind({ name: 'a' }))).toEqual([
      'name Free',
    ]);
    expect([isValid.mock.calls.length, warnings]).toEqual([1, []]);
  });

  it('is waited for by a chain whose validator does not await it', async () => {
    const { Account } = counted();
    const constraints = Validator.forConstraints();
    const adapter = Validator.forInstanceOf(Account, (account, errors) => {
      void constraints.validate(account, errors);
    });
    const accounts = compile(Account, {
      initBinder: (binder) => binder.replaceValidators(adapter),
    });
    expect(errorsOf(await accounts.bind({ name: 'a' }))).toEqual(['name Free']);
    expect(() => accounts.bindSync({ name: 'a' })).toThrow('is asynchronous');
  });

  it('takes groups and resolve', async () => {
    const validators = [Validator.forConstraints({ groups: [Strict] })];
    expect(errorsOf(await compile(counted().Account, { validators }).bind({ name: 'a' }))).toEqual([
      'name Free',
      'note NotBlank',
    ]);
    class Known {
      constructor(readonly names: string[]) {}
      isValid = (name: string) => this.names.includes(name);
    }
    const Guest = {
      name: optional(String, defineConstraint({ name: 'Known', validatedBy: Known })()),
    };
    const injected = Validator.forConstraints({ resolve: () => new Known(['Al']) });
    expect(errorsOf(compile(Guest, { validators: [injected] }).bindSync({ name: 'Bo' }))).toEqual([
      'name Known',
    ]);
    expect(() => Validator.forConstraints({ group: [] } as never)).toThrow('group');
  });
});

describe('setValidator', () => {
  const Plain = dtoOf('Plain', { age: optional(Integer) });
  const any = (name: string) => ({ name, supports: () => true, validate() {} });

  it.each([
    ['no constraints', Plain, [], undefined],
    ['an earlier validator', Plain, [any('the first')], 'off the first for'],
    [
      'nested constraints',
      dtoOf('Team', { users: optional([User]) }),
      [],
      'off the bean validator',
    ],
  ])('on a class with %s warns of what is lost', (_, type, validators, lost) => {
    const warnings = captureWarnings();
    compile(type, { validators, initBinder: (binder) => binder.setValidator(any('new')) });
    expect(warnings).toEqual(lost ? [expect.stringContaining(lost)] : []);
  });
});

it("resolves keys for an exception handler with the advice's messages", async () => {
  const shared = new ConstraintViolationException(validateSync(user()));
  const answer = (texts: unknown[]) => new ResponseStatusException(422, null, texts.join('|'));
  const client = serve(
    (app) => app.post('/', body(User)).get('/', (_req, _res, next) => next(shared)),
    {
      messages,
      handlers: [
        [MethodArgumentNotValidException, (error: BindingResult) => answer(defaults(error))],
        [
          ConstraintViolationException,
          () => answer(shared.getConstraintViolations().map(({ message }) => message)),
        ],
      ],
    },
  );
  for (const [language, expected] of [
    ['de', german],
    ['en', english],
  ] as const) {
    for (const request of [() => client.post('/').send(input), () => client.get('/')]) {
      const response = await request().set('Accept-Language', language);
      expect(response.body.detail).toBe(expected.join('|'));
    }
  }
});
