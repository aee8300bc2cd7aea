import { setImmediate as tick } from 'node:timers/promises';
import {
  BindException,
  BindingResult,
  body,
  cascading,
  type Class,
  compile,
  CompositeValidator,
  createBinding,
  Field,
  Integer,
  mapOf,
  Min,
  NotBlank,
  oneOf,
  partialOf,
  validateSync,
  ValidationUtils,
  Validator,
} from 'express-databinder';
import { describe, expect, test, vi } from 'vitest';
import { echo, problemsOf, serve } from '../support/http';
import { captureWarnings, errorsOf } from '../support/results';

class Line {
  @Field(Integer) @Min(1) quantity?: number;
}
class Order {
  @NotBlank() name?: string;
  @Field([Line]) lines?: Line[];
  @Field(mapOf(Line)) bySku?: Record<string, Line>;
}

const rejecting = (code: string, type: Class = Order) =>
  Validator.forInstanceOf(type, (_, errors) => errors.reject(code));
const slowly = (code: string) =>
  Validator.forInstanceOf(Order, async (_, errors) => {
    await tick();
    errors.reject(code);
  });
const delegating = (inner: Validator<Order>) =>
  Validator.forInstanceOf(Order, (order, errors) => {
    ValidationUtils.invokeValidator(inner, order, errors);
  });
const check = async (input: unknown, ...validators: Validator<unknown>[] | Validator<Order>[]) =>
  errorsOf(await compile(Order, { validators }).bind(input));

describe('the chain', () => {
  test('runs the constraints, then the validators of app, controller and route, one at a time', async () => {
    const controller = createBinding({ validators: [slowly('app')] }).controller({
      validators: [rejecting('controller')],
    });
    const client = serve((app) =>
      app.post(
        '/',
        controller.body(Order, { validators: [slowly('route'), rejecting('last')] }),
        echo,
      ),
    );
    expect(problemsOf(await client.post('/').send({}))).toEqual([
      'name NotBlank',
      'app',
      'controller',
      'route',
      'last',
    ]);
  });

  test('makes no promise when nothing in it is async', () => {
    const schema = compile(Order, { validators: [rejecting('no')] })['~standard'];
    expect(schema.validate({ name: 'A' })).toEqual({
      issues: [expect.objectContaining({ message: 'is invalid' })],
    });
  });

  test('refuses at set-up what could never run', () => {
    expect(() => body(Order, { validators: [rejecting('no', Line)] })).toThrow(
      /does not support Order.*cascading/,
    );
    expect(() => body(Line, { validators: [cascading(rejecting('no'))] })).toThrow(
      'does not support Line',
    );
    expect(() => body(Order, { validators: [CompositeValidator as never] })).toThrow(
      'Pass an instance',
    );
  });

  test('gives validators each element of a root list that could be bound', () => {
    const result = compile([Line], { validators: [rejecting('seen', Line)] }).bindSync([{}, 5, {}]);
    expect(errorsOf(result)).toEqual(['[1] typeMismatch', '[0] seen', '[2] seen']);
  });

  test('runs no validator on input that is no object', async () => {
    expect(await check([], rejecting('seen'))).toEqual(['typeMismatch']);
  });

  test('gives validators the member of a union that was sent', () => {
    const binder = compile(oneOf('kind', { order: Order, line: Line }), {
      validators: [rejecting('line', Line)],
    });
    expect(errorsOf(binder.bindSync({ kind: 'line' }))).toEqual(['line']);
    expect(errorsOf(binder.bindSync({ kind: 'order', name: 'A' }))).toEqual([]);
  });

  test('stops at the error limit', async () => {
    const seen = vi.fn();
    const validators = [rejecting('second'), Validator.forType(Order, seen)];
    const result = await compile(Order, { validators, limits: { errors: 1 } }).bind({});
    expect([errorsOf(result), result.isTruncated()]).toEqual([['name NotBlank'], true]);
    expect(seen).not.toHaveBeenCalled();
  });
});

describe('an async error', () => {
  test('is awaited although two callers in a row forget to', async () => {
    expect(
      await check({ name: 'A' }, delegating(delegating(slowly('deep'))), rejecting('next')),
    ).toEqual(['deep', 'next']);
  });

  test('keeps a result from being read early', async () => {
    const result = new BindingResult(new Order());
    const pending = ValidationUtils.invokeValidator(slowly('late'), new Order(), result);
    expect(() => result.hasErrors()).toThrow('An async validator has not finished');
    await pending;
    expect(errorsOf(result)).toEqual(['late']);
  });

  test('from a promise that was not returned brings a warning', async () => {
    const warnings = captureWarnings();
    await check(
      {},
      Validator.forType(Order, (_, errors) => void tick().then(() => errors.reject('lost'))),
    );
    await tick();
    expect(warnings).toEqual([
      expect.stringContaining('"lost" was reported after its validator had finished'),
    ]);
  });

  test.each([
    ['an async function', slowly('late')],
    ['a function that returns a promise', Validator.forType(Order, () => tick())],
    ['a delegate', delegating(slowly('late'))],
    ['a composite', new CompositeValidator(slowly('late'))],
    ['a cascade', cascading(slowly('late'))],
  ])('of %s makes a synchronous call throw', (_, validator) => {
    const options = { validators: [validator] };
    expect(() => compile(Order, options).bindSync({})).toThrow('is asynchronous');
    expect(() => validateSync(new Order(), options)).toThrow('is asynchronous');
  });
});

describe('a validator that fails', () => {
  const fault = new Error('database down');
  const throwing = (thrown: unknown) =>
    Validator.forType(Order, () => {
      throw thrown;
    });
  const rejectingLater = Validator.forType(Order, () => tick().then(() => Promise.reject(fault)));

  test.each([
    ['throws', throwing(fault)],
    ['rejects', rejectingLater],
    ['was not awaited', delegating(rejectingLater)],
  ])('and %s is passed on unchanged, even beside other errors', async (_, validator) => {
    await expect(check({}, validator)).rejects.toBe(fault);
    const client = serve((app) =>
      app.post('/', body(Order, { validators: [validator], onError: 'continue' }), echo),
    );
    await client.post('/').send({}).expect(500, { passedOn: 'database down' });
  });

  test.each([undefined, 'route', new BindException(compile(Line).bindSync(5))])(
    'with %s is neither a pass nor a 400',
    async (thrown) => {
      const client = serve((app) =>
        app.post('/', body(Order, { validators: [throwing(thrown)] }), echo),
      );
      await client.post('/').send({ name: 'A' }).expect(500);
    },
  );
});

describe('delegating', () => {
  test('invokeValidator throws for an object that the validator does not support', async () => {
    await expect(check({}, delegating(rejecting('no', Line)))).rejects.toThrow(
      'does not support Order',
    );
  });

  test('a CompositeValidator runs those of its validators that fit, in turn', async () => {
    const composite = new CompositeValidator(
      slowly('first'),
      rejecting('other', Line),
      rejecting('second'),
    );
    expect(await check({ name: 'A' }, composite)).toEqual(['first', 'second']);
  });

  test('cascading reaches the root, lists and maps, and passes over what failed to bind', async () => {
    const input = { name: 'A', lines: [null, {}], bySku: { 'a.b': {} } };
    expect(await check(input, cascading(rejecting('seen', Object)))).toEqual([
      'lines[0] NotNull',
      'seen',
      'lines[1] seen',
      'bySku[a.b] seen',
    ]);
  });

  test('cascading stops at cascade: false', () => {
    class Pair {
      @Field(Line) checked?: Line;
      @Field(Line, { cascade: false }) trusted?: Line;
    }
    const binder = compile(Pair, { validators: [cascading(rejecting('seen', Line))] });
    expect(errorsOf(binder.bindSync({ checked: {}, trusted: {} }))).toEqual(['checked seen']);
  });

  test('forField waits for an async rule, and leaves an unsent field of a partial class alone', async () => {
    const validators = [
      Validator.forField(Order, 'name', async (name, errors) => {
        await tick();
        errors.reject(`saw.${name}`);
      }),
    ];
    const patch = compile(partialOf(Order), { validators });
    expect(errorsOf(await patch.bind({ name: 'A' }))).toEqual(['name saw.A']);
    expect(errorsOf(await patch.bind({}))).toEqual([]);
  });
});
