import {
  BindException,
  BindingResult,
  cascading,
  compile,
  CompositeValidator,
  DataBinder,
  Default,
  defineConstraint,
  dtoOf,
  FieldError,
  Integer,
  mapOf,
  NotBlank,
  optional,
  validateProperty,
  validateSync,
  ValidationUtils,
  Validator,
} from 'express-databinder';
import { describe, expect, it } from 'vitest';
import { captureWarnings } from '../support/results';

const Item = dtoOf('Item', { name: optional(String, NotBlank()) });
const Shop = dtoOf('Shop', {
  name: optional(String, NotBlank()),
  age: optional(Integer),
  items: optional([Item]),
  byKey: optional(mapOf(Item)),
});
const shopOf = (input: object) => compile(Shop).bindSync(input).getTarget();
const emptyResult = (input: object = {}) => new BindingResult(shopOf(input));
const listed = (errors: { getFieldErrors(): FieldError[] }) =>
  errors.getFieldErrors().map(({ field, code }) => `${field} ${code}`);

describe('an empty or null code', () => {
  it.each(['', null])('is invalid where there is a default message: %j', (code) => {
    const errors = emptyResult();
    errors.reject(code, 'whole');
    errors.rejectValue('name', code, [1], 'first');
    ValidationUtils.rejectIfEmpty(errors, 'name', code, null, 'second');
    expect(errors.getAllErrors().map((error) => [error.code, error.defaultMessage])).toEqual([
      ['invalid', 'whole'],
      ['invalid', 'first'],
      ['invalid', 'second'],
    ]);
    expect(() => errors.reject(code, null, null)).toThrow('needs a code or a default message');
  });
});

it('takes null wherever Spring does', () => {
  const binder = new DataBinder(Shop);
  binder.setAllowedFields(null);
  binder.setDisallowedFields(null);
  binder.setRequiredFields(null);
  binder.setMessageCodesResolver(null);
  binder.bind({ name: 'a' });
  const errors = binder.getBindingResult();
  errors.rejectValue(null, 'whole', null, null);
  errors.addError(new FieldError('shop', 'age', null));
  expect(errors.getTarget().name).toBe('a');
  expect(errors.getAllErrors().map((error) => error.defaultMessage)).toEqual([
    undefined,
    undefined,
  ]);
  expect(errors.resolveMessageCodes('a', null)).toEqual(['a.shop', 'a']);
  expect(errors.getFieldType(null)).toBe('Shop');
});

describe('validate(target, errors)', () => {
  const named = Validator.forInstanceOf(Shop, (_, errors, { groups }) => {
    if (groups.includes(Default)) errors.rejectValue('name', 'NotBlank');
  });

  it.each<[string, Validator<InstanceType<typeof Shop>>]>([
    ['the bean validator', new DataBinder(Shop).getValidators()[0]!],
    ['a function', named],
    ['a composite', new CompositeValidator(named)],
    ['a cascading validator', cascading(named)],
    [
      'a field',
      Validator.forField(Shop, 'name', (_, errors, { clock }) => {
        if (clock()) errors.reject('NotBlank');
      }),
    ],
  ])('runs without a context on %s', async (_, validator) => {
    const shop = shopOf({});
    for (const errors of [new BindingResult(shop), new BindException(shop, 'shop')]) {
      await validator.validate(shop, errors);
      expect(listed(errors)).toEqual(['name NotBlank']);
    }
  });

  it("has the context of the caller's validation", () => {
    const seen: unknown[] = [];
    const inner = Validator.forInstanceOf(Shop, (_, __, { clock }) => void seen.push(clock()));
    const outer = Validator.forInstanceOf(Shop, (shop, errors) => inner.validate(shop, errors));
    validateSync(shopOf({}), { validators: [outer], clock: () => 7 });
    expect(seen).toEqual([7]);
  });
});

describe('a BindException', () => {
  it('is an Errors for a target, whose message names what was rejected', () => {
    const shop = shopOf({ age: 99, items: [{}] });
    const errors = new BindException(shop, 'store');
    expect([errors.hasErrors(), errors.status, errors.getTarget()]).toEqual([false, 400, shop]);
    errors.reject('closed', 'is closed');
    errors.pushNestedPath('items[0]');
    errors.rejectValue('name', 'empty', [1], 'is empty');
    errors.popNestedPath();
    expect(errors.getGlobalError()).toMatchObject({
      codes: ['closed.store', 'closed'],
      defaultMessage: 'is closed',
    });
    expect(errors.getFieldError('items*')).toMatchObject({
      arguments: [1],
      defaultMessage: 'is empty',
    });
    expect([errors.getErrorCount(), errors.getFieldValue('age')]).toEqual([2, 99]);
    expect(errors.message).toBe("Validation failed for 'store': closed, items[0].name empty");
    errors.message = 'mine';
    expect(errors.message).toBe('mine');
  });

  it('shares the errors of the result that it is given', () => {
    const result = compile(Shop, { limits: { errors: 1 } }).bindSync({ age: 'x' });
    const exception = new BindException(new BindException(result));
    expect(exception.getBindingResult()).toBe(result);
    const other = emptyResult();
    other.addAllErrors(exception);
    expect([listed(other), other.isTruncated()]).toEqual([['age typeMismatch'], true]);
  });
});

describe('a quoted key', () => {
  const input = { byKey: { a: { name: 'x' }, 'b].c': {} }, items: [{}] };

  it.each([
    ["byKey['a'].name", 'byKey[a].name'],
    ['byKey["a"].name', 'byKey[a].name'],
    ["byKey['absent']", 'byKey[absent]'],
    ["byKey['b].c'].name", 'byKey[b].c].name'],
    [`byKey["it's"]`, "byKey[it's]"],
    ["items['0'].name", 'items[0].name'],
  ])('in %s means %s', (quoted, plain) => {
    const errors = emptyResult(input);
    errors.rejectValue(quoted, 'bad');
    expect(listed(errors)).toEqual([`${plain} bad`]);
    expect([errors.getFieldErrorCount(quoted), errors.getFieldErrorCount(plain)]).toEqual([1, 1]);
    expect(errors.getFieldValue(quoted)).toBe(errors.getFieldValue(plain));
  });

  it('works in nested paths, prefixes, added errors and validateProperty', async () => {
    const errors = emptyResult(input);
    errors.addError(new FieldError('shop', 'byKey["a"].name', 'added'));
    errors.pushNestedPath("byKey['a']");
    errors.rejectValue('name', 'bad');
    expect([errors.getFieldErrorCount('*'), errors.getFieldValue('name')]).toEqual([2, 'x']);
    errors.popNestedPath();
    for (const path of ["byKey['a'].*", "byKey['a']*", "byKey['a'].na*", 'byKey[a].name']) {
      expect(errors.getFieldErrorCount(path)).toBe(2);
    }
    const result = await validateProperty(errors.getTarget(), "byKey['b].c'].name");
    expect(listed(result)).toEqual(['byKey[b].c].name NotBlank']);
  });

  it('keeps its quotes if the map has such a key', () => {
    const errors = emptyResult({ byKey: { a: { name: 'plain' }, "'a'": { name: 'quoted' } } });
    errors.rejectValue("byKey['a'].name", 'bad');
    expect(errors.getFieldError("byKey['a'].name")?.rejectedValue).toBe('quoted');
  });
});

describe('initialize of a validatedBy class', () => {
  class PrefixValidator {
    prefix = '';
    initialize({ prefix }: { prefix: string } = { prefix: '' }) {
      this.prefix += prefix;
    }
    isValid(value: string) {
      return value.startsWith(this.prefix);
    }
  }
  const Prefix = defineConstraint({ name: 'Prefix', validatedBy: PrefixValidator });
  const withPrefixes = (a: string, b: string) =>
    dtoOf('Codes', {
      a: optional(String, Prefix({ prefix: a })),
      b: optional(String, Prefix({ prefix: b })),
    });

  it('is called once for each use, at set-up', () => {
    const made: PrefixValidator[] = [];
    const resolve = () => made[made.push(new PrefixValidator()) - 1];
    const Codes = withPrefixes('#', '@');
    const codes = compile(Codes, { resolve });
    expect(made.map(({ prefix }) => prefix)).toEqual(['#', '@']);
    const result = codes.bindSync({ a: '#1', b: '#1' });
    expect(listed(result)).toEqual(['b Prefix']);
    expect(listed(validateSync(result.getTarget(), { resolve }))).toEqual(['b Prefix']);
    expect(made).toHaveLength(2);
  });

  it('refuses one instance for different attributes, also from another resolve', () => {
    const single = new PrefixValidator();
    const codes = compile(withPrefixes('#', '#'), { resolve: () => single });
    expect(listed(codes.bindSync({ a: '#', b: '@' }))).toEqual(['b Prefix']);
    expect(() => compile(withPrefixes('@', '@'), { resolve: () => single })).toThrow(
      'resolve(PrefixValidator) gave one instance for different attributes',
    );
  });

  it('is left alone if it takes no argument, and must be synchronous otherwise', () => {
    class Lifecycle {
      initialize() {
        throw new Error('called');
      }
      isValid = () => false;
    }
    class Late {
      initialize(_attributes: object) {
        return Promise.resolve();
      }
      isValid = () => false;
    }
    const using = (validatedBy: typeof Late | typeof Lifecycle) =>
      compile({ a: optional(String, defineConstraint({ name: 'Own', validatedBy })()) });
    expect(listed(using(Lifecycle).bindSync({ a: '' }))).toEqual(['a Own']);
    expect(() => using(Late)).toThrow('Late.initialize must be synchronous');
  });

  it('is not called if it is async, with one warning', () => {
    const warnings = captureWarnings();
    class Lookup {
      taken = ['a'];
      async initialize(db: { names: string[] }) {
        this.taken = db.names;
      }
      isValid = (name: string) => !this.taken.includes(name);
    }
    const Free = defineConstraint({ name: 'Free', validatedBy: Lookup });
    const names = compile({
      a: optional(String, Free({ names: [] })),
      b: optional(String, Free({ names: [] })),
    });
    expect(listed(names.bindSync({ a: 'a', b: 'b' }))).toEqual(['a Free']);
    expect(warnings).toEqual([expect.stringContaining('Lookup.initialize is not called')]);
  });

  it('gets a warning if a rest parameter hides whether it takes an argument', () => {
    const warnings = captureWarnings();
    class Wrapped {
      initialize(..._args: unknown[]) {}
      isValid = () => true;
    }
    compile({ a: optional(String, defineConstraint({ name: 'Own', validatedBy: Wrapped })()) });
    expect(warnings).toEqual([expect.stringContaining('Wrapped.initialize is not called')]);
  });
});
