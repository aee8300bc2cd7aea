import { setImmediate as tick } from 'node:timers/promises';
import {
  type Class,
  compile,
  CompositeValidator,
  type Errors,
  Field,
  Integer,
  mapOf,
  Min,
  NotBlank,
  partialOf,
  Validator,
} from 'express-databinder';
import { expect, test } from 'vitest';
import { postJson, problemsOf } from '../support/http';
import { errorsOf } from '../support/results';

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

const check = async (input: unknown, ...validators: Validator<unknown>[] | Validator<Order>[]) =>
  errorsOf(await compile(Order, { validators }).bind(input));

test('a CompositeValidator runs those of its validators that fit, in turn', async () => {
  const composite = new CompositeValidator(
    slowly('first'),
    rejecting('other', Line),
    rejecting('second'),
  );
  expect(await check({ name: 'A' }, composite)).toEqual(['first', 'second']);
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

test('one rule serves differently named fields inside a CompositeValidator', async () => {
  class Member {
    @Field() email?: string;
  }
  class Company {
    @Field() emailAddress?: string;
  }
  class Supplier {
    @Field() contact?: string;
  }
  const companyEmail = (email: string | undefined, errors: Errors) => {
    if (!email?.endsWith('@example.com')) errors.reject('email.foreign');
  };
  const emails = new CompositeValidator(
    Validator.forField(Member, 'email', companyEmail),
    Validator.forField(Company, 'emailAddress', companyEmail),
    Validator.forField(Supplier, 'contact', companyEmail),
  );
  const options = { validators: [emails] };

  expect(problemsOf(await postJson(Member, { email: 'a@b.c' }, options))).toEqual([
    'email email.foreign',
  ]);
  expect(problemsOf(await postJson(Company, {}, options))).toEqual(['emailAddress email.foreign']);
  expect(problemsOf(await postJson(Supplier, { contact: 5 }, options))).toEqual([
    'contact typeMismatch',
  ]);
  await postJson(Supplier, { contact: 'a@example.com' }, options).expect(200);
});
