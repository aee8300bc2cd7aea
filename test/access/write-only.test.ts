import { inspect } from 'node:util';
import {
  anyOf,
  BindingResult,
  compile,
  type ConstraintViolationException,
  DataBinder,
  defineConstraint,
  defineType,
  dtoOf,
  Each,
  Field,
  type FieldType,
  Integer,
  intersectionOf,
  Json,
  mapOf,
  NotBlank,
  NotNull,
  omitOf,
  oneOf,
  optional,
  partialOf,
  pickOf,
  required,
  serialize,
  Size,
  toJsonSchema,
  UniqueElements,
  Valid,
  validate,
  Validated,
  Validator,
} from 'express-databinder';
import { describe, expect, it } from 'vitest';
import { schemasOf } from '../support/documents';
import { postJson, problemsOf } from '../support/http';
import { errorsOf } from '../support/results';
import { sendThrough, SOURCES } from '../support/sources';

const SECRET = 'hunter2';
const message = 'got {{validatedValue}}';

class Login {
  @NotBlank() name!: string;
  @Field(String, { writeOnly: true }) @NotNull() @Size({ min: 12, message }) password!: string;
}
const LOGIN_FIELDS = {
  name: required(String),
  password: required(String, Size({ min: 12, message }), { writeOnly: true }),
};
const short = { name: 'Ada', password: SECRET };
const good = { name: 'Ada', password: `${SECRET}${SECRET}` };
const Never = defineConstraint({ name: 'Never', message, isValid: (_: unknown) => false });

/** All that a client or a log can learn from the errors. */
const shownBy = (result: BindingResult<unknown>) =>
  inspect([result.getAllErrors(), String(result), JSON.stringify(result.getAllErrors())], {
    depth: 8,
  });

describe('input', () => {
  describe.each([
    ['decorators', Login],
    ['dtoOf', dtoOf('Login', LOGIN_FIELDS)],
    ['plain fields', LOGIN_FIELDS],
  ])('declared with %s', (_, type) => {
    it.each(SOURCES)('is bound from %s, checked, and not shown', async (source) => {
      expect((await sendThrough(source, type, good)).value).toEqual(good);
      const { problems, response } = await sendThrough(source, type, short);
      expect(problems).toEqual(['password Size']);
      // The problem's `instance` is the path, with any parameter in it.
      expect(JSON.stringify(response.body.errors)).not.toContain(SECRET);
    });
  });

  it('is required as any other field is', () => {
    expect(errorsOf(compile(LOGIN_FIELDS).bindSync({ name: 'Ada' }))).toEqual([
      'password required',
    ]);
  });

  it('leaves the values of other fields in their errors', () => {
    const result = compile(Login).bindSync({ ...good, name: ' ' });
    expect(result.getFieldError('name')?.getRejectedValue()).toBe(' ');
  });
});

describe('errors', () => {
  const hidden = { writeOnly: true } as const;
  const Parsed = defineType({
    name: 'Parsed',
    from: Login,
    message,
    parse: (): object | undefined => undefined,
    write: () => good,
  });
  const cases: [string, FieldType, unknown, string[]][] = [
    ['a wrong type', { pin: required(Integer, hidden) }, { pin: SECRET }, ['pin typeMismatch']],
    [
      'an element',
      { codes: required([String], Each(Size({ max: 1, message })), hidden) },
      { codes: [SECRET] },
      ['codes[0] Size'],
    ],
    [
      'repeated elements',
      { codes: required([String], UniqueElements(), hidden) },
      { codes: [SECRET, SECRET] },
      ['codes UniqueElements'],
    ],
    [
      'a field of a write-only object',
      { card: required({ code: required(String, Never()) }, hidden) },
      { card: { code: SECRET } },
      ['card.code Never'],
    ],
    ['the object that holds it', { a: required(Login, Never()) }, { a: good }, ['a Never']],
    ['a list of them', { a: required([Login], Never()) }, { a: [good] }, ['a Never']],
    ['a map of them', { a: required(mapOf(Login), Never()) }, { a: { k: good } }, ['a Never']],
    ['a union', { a: required(anyOf(String, Login), Never()) }, { a: good }, ['a Never']],
    ['a list in place of the object', { a: Login }, { a: [good] }, ['a typeMismatch']],
    ['an object in place of the list', { a: [Login] }, { a: good }, ['a typeMismatch']],
    [
      'a class that has left it out',
      { a: omitOf(Login, ['password']) },
      { a: [good] },
      ['a typeMismatch'],
    ],
    [
      'the wrong member of a union',
      { a: anyOf([Integer], Login) },
      { a: [good] },
      ['a[0] typeMismatch'],
    ],
    ['a wrong root', Login, [good], ['typeMismatch']],
    ['a class rule', dtoOf('Ruled', LOGIN_FIELDS, Never()), good, ['Never']],
    ['a misspelled key', Login, { name: 'Ada', Password: SECRET }, ['Password unknownField']],
    ['a defined type that is read from it', { a: Parsed }, { a: good }, ['a typeMismatch']],
    [
      'a field that a function decides about',
      { pin: required(Integer, { writeOnly: () => false }) },
      { pin: SECRET },
      ['pin typeMismatch'],
    ],
  ];

  it.each(cases)('do not show it in %s', async (_, type, input, expected) => {
    const result = compile(type).bindSync(input);
    expect(errorsOf(result)).toEqual(expect.arrayContaining(expected));
    expect(shownBy(result)).not.toContain(SECRET);
    for (const format of ['problem', 'spring'] as const) {
      const advice = { format, includeRejectedValue: true };
      const response = await postJson(type, JSON.stringify(input), {}, advice);
      expect(response.status).toBe(400);
      expect(response.text).not.toContain(SECRET);
    }
  });

  it('do not show it for a body that is not JSON', async () => {
    const response = await postJson(Login, `{"password":${SECRET}}`, {}, { format: 'spring' });
    expect(response.status).toBe(400);
    expect(response.text).not.toContain(SECRET);
  });

  it('do not show it as an unknown key of a class that has left it out', async () => {
    const advice = { includeRejectedValue: true };
    const type = omitOf(Login, ['password']);
    const response = await postJson(type, good, { unknownFields: 'reject' }, advice);
    expect(problemsOf(response)).toEqual(['password unknownField']);
    expect(response.text).not.toContain(SECRET);
  });

  it('do not show what a setter has refused', () => {
    class Account {
      @Field(String, { writeOnly: true })
      set password(value: string) {
        throw new RangeError(`${value} is weak`);
      }
    }
    const result = compile(Account).bindSync({ password: SECRET });
    expect(errorsOf(result)).toEqual(['password methodInvocation']);
    expect(result.getFieldError()?.getRejectedValue()).toBeUndefined();
    expect(String(result)).not.toContain(SECRET);
  });

  it("do not show it for a validator's rejectValue", () => {
    const validator = Validator.forInstanceOf(Login, (_, errors) =>
      errors.rejectValue('password', 'weak', message),
    );
    const result = compile(Login, { validators: [validator] }).bindSync(good);
    expect(errorsOf(result)).toEqual(['password weak']);
    expect(shownBy(result)).not.toContain(SECRET);
  });

  it("do not pass on another library's message that quotes it", () => {
    const issues = [
      { message: `Received "${good.password}"`, path: ['password'] },
      { message: `Received ${JSON.stringify(good)}` },
    ];
    const validator = Validator.fromSchema(Login, {
      '~standard': { validate: () => ({ issues }) },
    });
    const result = compile(Login, { validators: [validator] }).bindSync(good);
    expect(errorsOf(result)).toEqual(['password invalid', 'invalid']);
    expect(shownBy(result)).not.toContain(SECRET);
  });

  it('do not show it in a result that is made by hand', () => {
    const result = new BindingResult(Object.assign(new Login(), good));
    result.rejectValue('password', 'weak');
    expect(result.getFieldError()?.getRejectedValue()).toBeUndefined();
  });

  it('do not show it in a DataBinder, or in its exception', () => {
    const binder = new DataBinder(Login);
    binder.bind(short);
    const result = binder.validateSync();
    expect(shownBy(result)).not.toContain(SECRET);
    expect(() => result.orThrow()).toThrow(
      expect.toSatisfy((error) => !inspect(error, { depth: 8 }).includes(SECRET)),
    );
  });

  it('do not show it in validate, also in a field that declares no class', async () => {
    class Envelope {
      @Field(Json) @Never() content: unknown;
      @Field(Login) login = Object.assign(new Login(), short);
    }
    const content = { list: [Object.assign(new Login(), good)] };
    const result = await validate(Object.assign(new Envelope(), { content }));
    expect(errorsOf(result)).toEqual(['content Never', 'login.password Size']);
    expect(shownBy(result)).not.toContain(SECRET);
  });

  it('do not show it in @Validated', () => {
    class Sessions {
      @Validated()
      open(@Valid() @Never() _login: Login, @Field(String, hidden) @Never() _pin: string) {}
    }
    let thrown: ConstraintViolationException | undefined;
    try {
      new Sessions().open(Object.assign(new Login(), short), SECRET);
    } catch (error) {
      thrown = error as ConstraintViolationException;
    }
    const violations = thrown?.getConstraintViolations();
    expect(violations?.map(({ invalidValue }) => invalidValue)).toEqual([
      undefined,
      undefined,
      undefined,
    ]);
    expect(inspect(thrown, { depth: 8 })).not.toContain(SECRET);
  });
});

describe('output', () => {
  const shown = { name: 'Ada' };

  it('is never written, and never needed', () => {
    expect(serialize(Login, Object.assign(new Login(), good))).toEqual(shown);
    expect(serialize(LOGIN_FIELDS, shown)).toEqual(shown);
    expect(serialize(Login, { name: 'Ada', password: 5 } as never)).toEqual(shown);
  });

  it('stays out once the writer is generated code', () => {
    const rows = Array.from({ length: 300 }, () => serialize(Login, good));
    expect(rows.at(-1)).toEqual(shown);
  });

  it('is not written in nested objects, lists, maps and unions', () => {
    const type = {
      one: Login,
      list: [Login],
      map: mapOf(Login),
      either: anyOf(String, Login),
      tagged: oneOf('kind', { login: Login }),
    } as const;
    const of = <T>(one: T) => ({
      one,
      list: [one],
      map: { a: one },
      either: one,
      tagged: { ...one, kind: 'login' as const },
    });
    expect(serialize(type, of(good))).toEqual(of(shown));
  });

  class Open {
    @Field(String) password!: string;
  }
  it.each([
    ['a subclass', class extends Login {}],
    ['partialOf', partialOf(Login)],
    ['pickOf', pickOf(Login, ['name', 'password'])],
    ['intersectionOf, after a class in which it is open', intersectionOf(Open, Login)],
    ['intersectionOf, before such a class', intersectionOf(Login, Open)],
  ])('is not written in %s', (_, type) => {
    expect(serialize(type, good)).toEqual(shown);
  });

  it('can be read by a getter that is written', () => {
    class Account {
      @Field(String, { writeOnly: true }) password?: string;
      @Field(Boolean) get hasPassword() {
        return this.password !== undefined;
      }
    }
    expect(serialize(Account, { password: SECRET })).toEqual({ hasPassword: true });
  });

  it('may be of a type that cannot be written', () => {
    class Opaque {
      value = SECRET;
    }
    expect(serialize({ key: optional(Opaque, { writeOnly: true }) }, {})).toEqual({});
  });
});

describe('schemas', () => {
  const property = { type: 'string', minLength: 12, writeOnly: true };

  it('has it in toJsonSchema', () => {
    expect(toJsonSchema(Login)).toMatchObject({
      properties: { password: property },
      required: ['name', 'password'],
    });
  });

  it('has it only in the request schema of OpenAPI', () => {
    const { request, response } = schemasOf(Login);
    expect(request.properties.password).toEqual(property);
    expect(request.required).toEqual(['name', 'password']);
    expect(Object.keys(response.properties)).toEqual(['name']);
    expect(response.required).toEqual(['name']);
  });
});
