import { setImmediate as tick } from 'node:timers/promises';
import {
  body,
  createBinding,
  DataBinder,
  Default,
  DefaultMessageCodesResolver,
  Field,
  group,
  InitBinder,
  Integer,
  NotBlank,
  Null,
  partialOf,
  Past,
  Validator,
} from 'express-databinder';
import { describe, expect, test } from 'vitest';
import { echo, problemsOf, serve } from '../support/http';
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

describe('options', () => {
  test('an inner level adds validators and initBinders, replaces the rest, and changes nothing outside', async () => {
    const adding = (code: string) => (binder: DataBinder) => binder.addValidators(rejecting(code));
    const outer = createBinding({
      initBinder: adding('app'),
      strict: true,
      unknownFields: 'reject',
      clock: () => 0,
      groups: [OnCreate],
    });
    const inner = outer
      .controller({ validators: [rejecting('middle')], strict: false, clock: Date.now })
      .controller({ initBinder: adding('inner'), groups: [] });
    const client = serve((app) => {
      app.post(
        '/inner',
        inner.body(Account, { unknownFields: 'ignore', initBinder: adding('route') }),
        echo,
      );
      app.post('/outer', outer.body(Account), echo);
    });
    const input = { name: 'A', id: '1', opened: '2000-01-01', other: 1 };

    expect(problemsOf(await client.post('/inner').send(input))).toEqual([
      'app',
      'middle',
      'inner',
      'route',
    ]);
    expect(problemsOf(await client.post('/outer').send(input))).toEqual([
      'id typeMismatch',
      'opened Past',
      'other unknownField',
      'app',
    ]);
  });

  test('objectName and messageCodesResolver decide the message codes', async () => {
    const controller = createBinding({
      objectName: 'outer',
      messageCodesResolver: new DefaultMessageCodesResolver({ prefix: 'v.' }),
    });
    const messages = { en: { 'v.NotBlank.user.name': 'Who are you?' } };
    const client = serve(
      (app) => app.post('/', controller.body(Account, { objectName: 'user' }), echo),
      { messages },
    );
    expect((await client.post('/').send({})).body.errors[0].message).toBe('Who are you?');
  });

  test.each([
    [{ validator: rejecting('a') }, 'no option "validator"'],
    [{ validators: rejecting('a') }, 'validators must be a list'],
    [{ unknownFields: 'forbid' }, "unknownFields must be one of 'ignore'"],
    [{ limits: { errors: 0 } }, 'limits.errors must be a whole number'],
    [{ initBinder: async () => undefined }, 'initBinder must be synchronous'],
  ])('a senseless one throws at set-up (%#)', (options, message) => {
    expect(() => body(Account, options as never)).toThrow(message);
    expect(() => createBinding(options as never).body(Account)).toThrow(message);
  });
});

describe('a controller', () => {
  class Other {
    @NotBlank() title?: string;
  }

  test("calls an instance's methods once per route, inherited and overridden ones too", async () => {
    const calls: string[] = [];
    class Base {
      @InitBinder() all(binder: DataBinder) {
        calls.push(`all ${binder.getTargetType()?.name}`);
      }
      @InitBinder(Account) accounts(_binder: DataBinder) {
        calls.push('base accounts');
      }
    }
    class Accounts extends Base {
      override accounts() {
        calls.push('accounts');
      }
    }
    const controller = createBinding().controller(new Accounts());
    const client = serve((app) => {
      app.post('/', controller.body(Account), echo);
      app.put('/', controller.body(Other), echo);
      app.patch('/', controller.body(partialOf(Account)), echo);
    });
    await client.post('/').send({ name: 'A' }).expect(200);
    expect(calls).toEqual(['all Account', 'accounts', 'all Other', 'all Account', 'accounts']);
  });

  test('keeps the constraints of classes that its setValidator is not for', async () => {
    const controller = createBinding().controller({
      initBinder: (binder) => binder.setValidator(rejecting('only')),
    });
    const client = serve((app) => app.post('/', controller.body(Other), echo));
    expect(problemsOf(await client.post('/').send({}))).toEqual(['title NotBlank']);
  });

  test('cannot change a binder after its route is set up', () => {
    const binders: DataBinder[] = [];
    createBinding()
      .controller({ initBinder: (binder) => binders.push(binder) })
      .body(Account);
    expect(() => binders[0]?.addValidators(rejecting('late'))).toThrow('This binder is set up');
  });

  test('must be an instance with something to call', () => {
    expect(() => createBinding().controller(Other)).toThrow(
      'an instance with an initBinder or @InitBinder method',
    );
    expect(() => createBinding().controller(new Other())).toThrow('an instance with an initBinder');
  });
});
