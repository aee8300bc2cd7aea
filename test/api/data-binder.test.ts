import { setImmediate as tick } from 'node:timers/promises';
import {
  DataBinder,
  Default,
  DefaultMessageCodesResolver,
  Field,
  group,
  Integer,
  NotBlank,
  Null,
  Past,
  ValidationUtils,
  Validator,
} from 'express-databinder';
import { describe, expect, test } from 'vitest';
import { captureWarnings, errorsOf } from '../support/results';

const OnCreate = group('OnCreate', { extends: [Default] });
class Account {
  @NotBlank() name?: string;
  @Field(Integer) @Null({ groups: [OnCreate] }) id?: number;
  @Field(Date) @Past() opened?: Date;
}
const rejecting = (code: string) => Validator.forType(Account, (_, errors) => errors.reject(code));

describe('a DataBinder', () => {
  test('binds to a new instance, and validates for the groups it is given', async () => {
    const binder = new DataBinder(Account);
    binder.bind({ id: '7', opened: 'x' });
    expect(errorsOf(binder.getBindingResult())).toEqual(['opened typeMismatch']);
    expect(errorsOf(await binder.validate(OnCreate))).toEqual([
      'name NotBlank',
      'id Null',
      'opened typeMismatch',
    ]);
    expect([binder.getTarget().id, binder.getTargetType(), binder.getObjectName()]).toEqual([
      7,
      Account,
      'account',
    ]);
  });

  test('binds onto an existing instance, which keeps what was not sent or failed', () => {
    const account = Object.assign(new Account(), { name: 'Ann', id: 1 });
    const binder = new DataBinder(account, 'user');
    binder.bind({ id: 'x', opened: '2000-01-01' });
    expect(
      binder
        .validateSync()
        .getFieldErrors()
        .map(({ codes }) => codes[0]),
    ).toEqual(['typeMismatch.user.id']);
    expect(account).toEqual({ name: 'Ann', id: 1, opened: new Date('2000-01-01') });
  });

  test('appends validators, or replaces them without a warning', () => {
    const warnings = captureWarnings();
    const [added, replacing] = [rejecting('added'), rejecting('replacing')];
    const binder = new DataBinder(Account);
    binder.addValidators(added);
    expect(binder.getValidators().slice(1)).toEqual([added]);
    binder.replaceValidators(replacing);
    expect(errorsOf(binder.validateSync())).toEqual(['replacing']);
    expect(warnings).toEqual([]);
  });

  test('has no result while validation is pending', async () => {
    const binder = new DataBinder(Account, {
      validators: [Validator.forType(Account, () => tick())],
    });
    const pending = binder.validate();
    expect(() => binder.getBindingResult()).toThrow('still pending');
    expect(await pending).toBe(binder.getBindingResult());
  });

  test('has no result after validation has thrown, until it is run again', async () => {
    const binder = new DataBinder(Account, {
      validators: [Validator.forType(Account, () => tick())],
    });
    expect(() => binder.validateSync()).toThrow('is asynchronous');
    expect(() => binder.getBindingResult()).toThrow('its result is incomplete');
    expect(errorsOf(await binder.validate())).toEqual(['name NotBlank']);
  });

  test('takes required fields, converters and a resolver of message codes', () => {
    const binder = new DataBinder(Account);
    binder.setRequiredFields('id');
    binder.registerConverter('name', (text) => String(text).toUpperCase());
    binder.setMessageCodesResolver(
      new DefaultMessageCodesResolver({ prefix: 'v.', format: 'postfix' }),
    );
    binder.bind({ name: 'ann' });
    expect(binder.getTarget().name).toBe('ANN');
    expect(binder.validateSync().getFieldError()).toMatchObject({
      code: 'required',
      codes: ['v.account.id.required', 'v.id.required', 'v.Integer.required', 'v.required'],
    });
  });
});

test.each([
  ['', -1, ['name name.empty', 'age negativevalue']],
  ['Ann', 111, ['age too.darn.old']],
  ['Ann', 110, []],
])(
  'a DataBinder validates an undecorated person (%j, %i) without Express',
  (name, age, expected) => {
    class Person {
      constructor(
        public name: string,
        public age: number,
      ) {}
    }
    const binder = new DataBinder(new Person(name, age));
    binder.addValidators(
      Validator.forType(Person, ({ age = 0 }, errors) => {
        ValidationUtils.rejectIfEmpty(errors, 'name', 'name.empty');
        if (age < 0) errors.rejectValue('age', 'negativevalue');
        if (age > 110) errors.rejectValue('age', 'too.darn.old');
      }),
    );
    binder.validateSync();
    expect(errorsOf(binder.getBindingResult())).toEqual(expected);
  },
);
