import {
  cascading,
  type Class,
  compile,
  DataBinder,
  defineConstraint,
  Field,
  FieldsMatch,
  NotBlank,
  nullable,
  partialOf,
  serialize,
  Size,
  UniqueElements,
  validateSync,
  ValidationUtils,
  Validator,
} from 'express-databinder';
import { describe, expect, test } from 'vitest';
import { postJson, problemsOf } from '../support/http';
import { captureWarnings, errorsOf } from '../support/results';

const check = (type: Class, input: object) => errorsOf(compile(type).bindSync(input));

describe('a setter without a getter', () => {
  class Address {
    @NotBlank() city?: string;
  }
  class Account {
    #hash = '';
    @NotBlank() @Size({ min: 8 }) set password(text: string) {
      this.#hash = `#${text}`;
    }
    @Field(Address) set address(_address: Address) {}
    hash() {
      return this.#hash;
    }
  }

  test('has its rules checked on the value that was sent', () => {
    const result = compile(Account).bindSync({ password: 'x', address: {} });
    expect(errorsOf(result)).toEqual(['password Size', 'address.city NotBlank']);
    expect(result.getFieldError('password')?.rejectedValue).toBe('x');
    expect(check(Account, {})).toEqual(['password NotBlank']);
    expect(compile(Account).bindSync({ password: '12345678' }).orThrow().hash()).toBe('#12345678');
  });

  test('is checked for each element, in a subclass and by a DataBinder', () => {
    class Admin extends Account {}
    const binder = new DataBinder([Admin]);
    binder.bind([{ password: '12345678' }, { password: 'x' }]);
    expect(errorsOf(binder.validateSync())).toEqual(['[1].password Size']);
  });

  test('gives its value to a validator of that field', () => {
    const common = Validator.forField(Account, 'password', (value, errors) => {
      if (value === 'password') errors.reject('common');
    });
    const result = compile(Account, { validators: [common] }).bindSync({ password: 'password' });
    expect(errorsOf(result)).toEqual(['password common']);
  });

  test('brings a warning where nothing can read it', () => {
    const warnings = captureWarnings();
    @FieldsMatch('password', 'repeated')
    class SignUp extends Account {
      @Field(String) repeated?: string;
    }
    validateSync(new SignUp());
    expect(warnings).toEqual([
      expect.stringContaining('@FieldsMatch cannot read SignUp.password'),
      expect.stringContaining('SignUp.password has only a setter'),
      expect.stringContaining('SignUp.address has only a setter'),
    ]);
  });
});

describe('a setter that throws', () => {
  class Link {
    #url?: URL;
    @Field(nullable(String), { name: 'home_page' }) @NotBlank() get home() {
      return this.#url?.href ?? null;
    }
    set home(text: string | null) {
      this.#url = new URL(text as string);
    }
    @NotBlank() title?: string;
  }

  test.each(['nope', null])('refuses %j, beside the other errors', async (sent) => {
    const response = await postJson(Link, { home_page: sent }).expect(400);
    expect(problemsOf(response).sort()).toEqual(['home_page methodInvocation', 'title NotBlank']);
    expect(response.text).toContain('is invalid');
    expect(response.text).not.toContain('Invalid URL');
  });

  test('is reported at its path in a list, and on an existing instance', () => {
    const links = [
      { home_page: 'https://a.example', title: 'A' },
      { home_page: 'x', title: 'B' },
    ];
    expect(errorsOf(compile([Link]).bindSync(links))).toEqual(['[1].home methodInvocation']);
    const binder = new DataBinder(new Link());
    binder.bind(links[1]);
    expect(errorsOf(binder.validateSync())).toEqual(['home methodInvocation']);
  });

  test('may be defined by the constructor', () => {
    class Guarded {
      @Field(String) code?: string;
      constructor() {
        Object.defineProperty(this, 'code', { get: () => '', set: (text) => void BigInt(text) });
      }
    }
    expect(check(Guarded, { code: 'x' })).toEqual(['code methodInvocation']);
    expect(check(Guarded, { code: [] })).toEqual(['code typeMismatch']);
  });
});

describe('a getter that throws until its setter is called', () => {
  class Contact {
    #email?: string;
    @Field(String) @Size({ min: 3 }) get email() {
      return this.#email!.toLowerCase();
    }
    set email(text: string) {
      this.#email = text;
    }
  }
  class Member extends Contact {}
  NotBlank()(Member.prototype, 'email' as never);

  test.each([{}, { email: null }])('counts as missing for %j', (input) => {
    expect(check(Member, input)).toEqual(['email NotBlank']);
    expect(check(Contact, input)).toEqual([]);
  });

  test('does not stop an existing instance from being bound', () => {
    const binder = new DataBinder(new Member());
    binder.bind({ email: 'A' });
    expect(errorsOf(binder.validateSync())).toEqual(['email Size']);
  });

  test('counts as missing in comparisons', () => {
    @FieldsMatch('email', 'repeated')
    class Form extends Contact {
      @Field(String) repeated?: string;
      @Field([Contact]) @UniqueElements() others?: Contact[];
    }
    expect(check(Form, { others: [{}, {}] })).toEqual(['others UniqueElements']);
    expect(check(Form, { repeated: 'abc' })).toEqual(['repeated FieldsMatch']);
  });

  test('is a fault if it still throws afterwards', () => {
    class Broken {
      @Field(String) @Size({ min: 3 }) get name(): string {
        throw new TypeError('broken');
      }
      set name(_text: string) {}
    }
    expect(() => check(Broken, { name: 'x' })).toThrow('broken');
  });
});

test('validators see what a setter without a getter was given', () => {
  class Key {
    @Field(String) set secret(_: string) {}
  }
  class Ring {
    @Field([Key]) set keys(_: Key[]) {}
  }
  const hasSecret = Validator.forInstanceOf(Key, (_, errors) =>
    ValidationUtils.rejectIfEmpty(errors, 'secret', 'empty'),
  );
  const result = compile(Ring, { validators: [cascading(hasSecret)] }).bindSync({
    keys: [{ secret: 'a' }, {}],
  });
  expect(errorsOf(result)).toEqual(['keys[1].secret empty']);
  expect(result.getFieldValue('keys[0].secret')).toBe('a');
});

test('serialize leaves out a field whose getter throws until it is set', () => {
  class Contact {
    #email!: string;
    @Field(String) get email() {
      return this.#email.toLowerCase();
    }
    set email(email: string) {
      this.#email = email;
    }
  }
  const roundTrip = (input: object) =>
    serialize(Contact, compile(Contact).bindSync(input).orThrow());
  expect([roundTrip({}), roundTrip({ email: 'A@B' })]).toEqual([{}, { email: 'a@b' }]);
});

test("a partial class keeps its source's errors on a setter without a getter, if it was sent", () => {
  captureWarnings();
  const Strong = defineConstraint({
    name: 'Strong',
    types: ['object'],
    isValid(_value, _attributes, context) {
      context.addViolation({ field: 'password' });
      return false;
    },
  });
  @Strong()
  class Login {
    @Field(String) set password(_: string) {}
  }
  const reused = Validator.forInstanceOf(Login, (_, errors) =>
    errors.rejectValue('password', 'reused'),
  );
  const patches = compile(partialOf(Login), { validators: [reused] });
  expect(errorsOf(patches.bindSync({ password: 'x' }))).toEqual([
    'password Strong',
    'password reused',
  ]);
  expect(errorsOf(patches.bindSync({}))).toEqual([]);
});
