import {
  AssertTrue,
  type Class,
  compile,
  CompositeValidator,
  defineConstraint,
  type Errors,
  Field,
  FieldsMatch,
  NotBlank,
  NotNull,
  nullable,
  omitOf,
  partialOf,
  pickOf,
  ValidationUtils,
  Validator,
} from 'express-databinder';
import { describe, expect, test } from 'vitest';
import { postJson, problemsOf } from '../support/http';
import { errorsOf } from '../support/results';

class Address {
  @Field(String) city?: string;
}

@FieldsMatch('password', 'repeated')
class User {
  @NotBlank() name!: string;
  @Field(String, { required: true }) role = 'reader';
  @Field(nullable(String)) bio?: string | null;
  @Field(String) password?: string;
  @Field(String) repeated?: string;
  @Field(Address) address?: Address;
  @AssertTrue() get hasShortName() {
    return this.name.length < 10;
  }
}

const check = (type: Class, input: object, ...validators: Validator<User>[]) =>
  errorsOf(compile(type, { validators }).bindSync(input));

class Article {
  @Field(String) title?: string;
  @Field(nullable(String)) note?: string | null;
  @Field(String) status = 'draft';
}

describe('partialOf', () => {
  const Patch = partialOf(User);

  test('binds only the keys that were sent, and checks only those', () => {
    expect(Object.entries(compile(Patch).bindSync({ bio: null }).orThrow())).toEqual([
      ['bio', null],
    ]);
    expect(check(Patch, { name: ' '.repeat(10) })).toEqual([
      'name NotBlank',
      'hasShortName AssertTrue',
    ]);
  });

  test('refuses null for a field that is not nullable', () => {
    expect(check(Patch, { password: null })).toEqual(['password NotNull']);
  });

  test('keeps the message codes of its source', () => {
    expect(compile(Patch).bindSync({ name: '' }).getFieldError()?.codes[0]).toBe(
      'NotBlank.user.name',
    );
  });

  test('lets a subclass ask for a field again', () => {
    class Rename extends partialOf(User) {
      @NotNull() override name?: string = undefined;
    }
    expect(check(Rename, {})).toEqual(['name NotNull']);
  });

  test('lets a partial update set null only where that is declared', async () => {
    expect(problemsOf(await postJson(partialOf(Article), { title: null }))).toEqual([
      'title NotNull',
    ]);
    expect((await postJson(partialOf(Article), { note: null })).body).toEqual({ note: null });
  });

  test('gives a partial update no key but those sent', () => {
    expect(Object.keys(compile(partialOf(Article)).bindSync({ title: 'New' }).orThrow())).toEqual([
      'title',
    ]);
  });
});

describe('pickOf and omitOf', () => {
  test('keep the rules of the fields that remain, and bind no others', () => {
    const result = compile(pickOf(User, ['name'])).bindSync({ name: '', role: 'admin' });
    expect(errorsOf(result)).toEqual(['name NotBlank']);
    expect(Object.keys(result.getTarget())).toEqual(['name']);
    expect(check(omitOf(User, ['name']), {})).toEqual(['role required']);
  });

  test('can be stacked and extended', () => {
    class Edit extends partialOf(omitOf(User, ['role'])) {
      @NotNull() version!: number;
    }
    expect(check(Edit, { name: '', role: 1 })).toEqual(['name NotBlank', 'version NotNull']);
  });

  test.each([{ name: String }, undefined])('name the cause when given %o for a class', (source) => {
    const cause = /take a class.*dtoOf.*import each other/;
    expect(() => partialOf(source as never)).toThrow(cause);
    expect(() => pickOf(source as never, [])).toThrow(cause);
    expect(() => omitOf(source as never, [])).toThrow(cause);
  });

  test('throw for a name that is no field', () => {
    expect(() => compile(omitOf(User, ['rol' as 'role']))).toThrow(
      'User.rol is not a declared field',
    );
  });
});

describe('the rules of the source class', () => {
  const rejectAll = (_: unknown, errors: Errors) => {
    errors.rejectValue('name', 'bad');
    errors.rejectValue('address.city', 'bad');
    errors.reject('whole');
  };
  const derived = [
    ['partialOf', partialOf(User)],
    ['pickOf', pickOf(User, ['name'])],
    ['omitOf', omitOf(User, ['role', 'address'])],
  ] as const;

  test.each(derived)('run on %s, less errors on fields left out', (_, type) => {
    for (const validator of [
      Validator.forInstanceOf(User, rejectAll),
      Validator.forType(User, rejectAll),
    ]) {
      expect(check(type, { name: 'A' }, validator)).toEqual(['name bad', 'whole']);
    }
  });

  test.each(derived)(
    'report nothing on a field that %s leaves out through a nested validator',
    (_, type) => {
      const hasCity = Validator.forInstanceOf(Address, (_address, errors) =>
        ValidationUtils.rejectIfEmpty(errors, 'city', 'empty'),
      );
      const validator = Validator.forInstanceOf(User, ({ address }, errors) => {
        errors.pushNestedPath('address');
        return ValidationUtils.invokeValidator(hasCity, address, errors);
      });
      expect(check(type, { name: 'A' }, validator)).toEqual([]);
      expect(check(partialOf(User), { address: {} }, validator)).toEqual(['address.city empty']);
    },
  );

  test('include class-level constraints', () => {
    const input = { password: 'a', repeated: 'b' };
    expect(check(partialOf(User), input)).toEqual(['repeated FieldsMatch']);
    expect(check(pickOf(User, ['password', 'repeated']), input)).toEqual(['repeated FieldsMatch']);
    expect(check(pickOf(User, ['password']), input)).toEqual([]);
  });

  test('do not hide the errors of a validator written for the derived class', () => {
    class Patch extends partialOf(User) {}
    const needsName = Validator.forInstanceOf(Patch, (_, errors) =>
      ValidationUtils.rejectIfEmpty(errors, 'name', 'empty'),
    );
    const both = new CompositeValidator(Validator.forInstanceOf(User, rejectAll), needsName);
    expect(check(Patch, {}, needsName)).toEqual(['name empty']);
    expect(check(Patch, {}, both)).toEqual(['whole', 'name empty']);
  });
});

test('skips a class rule of the source that trips over an unsent field', () => {
  const InOrder = defineConstraint({
    name: 'InOrder',
    isValid: ({ start, end }: { start: Date; end: Date }) => start.getTime() <= end.getTime(),
  });
  @InOrder()
  class Stay {
    @Field(Date) start!: Date;
    @Field(Date) end!: Date;
  }
  const changes = compile(partialOf(Stay));
  expect(errorsOf(changes.bindSync({ start: '2030-01-02' }))).toEqual([]);
  expect(errorsOf(changes.bindSync({ start: '2030-01-02', end: '2030-01-01' }))).toEqual([
    'InOrder',
  ]);
});

test('pickOf keeps the rules of picked fields, and binds no others', () => {
  class User {
    @NotBlank() name: string = '';
    @Field(String) role?: string;
  }
  const result = compile(pickOf(User, ['name'])).bindSync({ name: '', role: 'x' });
  expect(errorsOf(result)).toEqual(['name NotBlank']);
  expect(Object.values(result.getTarget())).toEqual(['']);
});
