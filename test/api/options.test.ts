import {
  body,
  createBinding,
  DataBinder,
  Default,
  DefaultMessageCodesResolver,
  Field,
  group,
  Integer,
  NotBlank,
  Null,
  Past,
  Validator,
} from 'express-databinder';
import { describe, expect, test } from 'vitest';
import { echo, problemsOf, serve } from '../support/http';

const OnCreate = group('OnCreate', { extends: [Default] });

class Account {
  @NotBlank() name?: string;
  @Field(Integer) @Null({ groups: [OnCreate] }) id?: number;
  @Field(Date) @Past() opened?: Date;
}

const rejecting = (code: string) => Validator.forType(Account, (_, errors) => errors.reject(code));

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
