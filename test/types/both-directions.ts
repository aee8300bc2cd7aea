// Compiled with legacy and with standard decorators, and never run.
import type { ObjectId } from 'bson';
import { Decimal } from 'decimal.js';
import express from 'express';
import {
  anyOf,
  BigDecimal,
  body,
  compile,
  createBinding,
  defineConstraint,
  defineType,
  dtoOf,
  Each,
  Field,
  type Infer,
  Integer,
  intersectionOf,
  mapOf,
  Min,
  NotNull,
  nullable,
  omitOf,
  optional,
  partialOf,
  pickOf,
  query,
  required,
  serialize,
  Size,
  toJsonSchema,
  UniqueElements,
  Validator,
} from 'express-databinder';
import type { Temporal } from 'temporal-polyfill';
import { expectTypeOf } from 'vitest';
import { Day, Id, Money, Slug, Sort, Status, Tags } from '../defined-types/support';

// A defined type has the type that `parse` gives, or else that of `from`.
expectTypeOf<Infer<typeof Money>>().toEqualTypeOf<Decimal>();
expectTypeOf<Infer<typeof Id>>().toEqualTypeOf<ObjectId>();
expectTypeOf<Infer<typeof Day>>().toEqualTypeOf<Temporal.PlainDate>();
expectTypeOf<Infer<typeof Tags>>().toEqualTypeOf<Set<string>>();
expectTypeOf<Infer<typeof Slug>>().toEqualTypeOf<string>();
expectTypeOf<Infer<typeof Status>>().toEqualTypeOf<'open' | 'closed'>();

export const Even = defineType({
  name: 'Even',
  from: nullable(Integer),
  parse: (value) => (value % 2 === 0 ? { half: value / 2 } : undefined),
  write: ({ half }) => half * 2,
});
expectTypeOf<Infer<typeof Even>>().toEqualTypeOf<{ half: number } | null>();

// @ts-expect-error a parse needs a write
defineType({ name: 'A', from: BigDecimal, parse: (text: string) => new Decimal(text) });
// @ts-expect-error write must give a value of from
defineType({ name: 'A', from: Integer, parse: (value: number) => [value], write: () => true });
// @ts-expect-error the constraints must fit from
defineType({ name: 'A', from: Boolean, constraints: [Size({ max: 1 })] });

const Dear = defineConstraint({ name: 'Dear', isValid: (price: Decimal) => price.gte(10) });

export class User {
  @Field(Integer, { readOnly: true }) id!: number;
  @Field(String, { writeOnly: true }) password!: string;
  @Field(Money, { readOnly: ({ request }) => request?.get('x-role') !== 'admin' })
  credit = new Decimal(0);
  @Field(Money) @NotNull() @Dear() limit?: Decimal;
  @Field([Id]) @UniqueElements() friends?: ObjectId[];
  @Field(Tags) tags?: Set<string>;
  @Field(Slug) @Size({ max: 9 }) slug?: string;
}

export class Mistakes {
  // @ts-expect-error the field holds what parse gives
  @Field(Money) price!: string;
  // @ts-expect-error a Decimal is no number
  @Field(Money) @Min(1) least!: Decimal;
  // @ts-expect-error a flag is a boolean or a function
  @Field(Integer, { readOnly: 'yes' }) id!: number;
  // @ts-expect-error the function must be synchronous
  @Field(Integer, { writeOnly: async () => true }) pin!: number;
}

const Account = dtoOf('Account', {
  id: required(Id, { readOnly: true }),
  password: required(String, { writeOnly: true }),
  email: required(String, { writeOnly: ({ request }) => !request }),
  credit: optional(Money, Dear(), { default: () => new Decimal(0) }),
  history: optional([Money], Each(Dear())),
  limits: optional(mapOf(nullable(Money))),
  owner: optional(anyOf(Id, { name: String })),
});
type Account = InstanceType<typeof Account>;
expectTypeOf<Account['id']>().toEqualTypeOf<ObjectId>();
expectTypeOf<Account['password']>().toEqualTypeOf<string>();
expectTypeOf<Account['credit']>().toEqualTypeOf<Decimal>();
expectTypeOf<Account['history']>().toEqualTypeOf<Decimal[] | undefined>();
expectTypeOf<Account['limits']>().toEqualTypeOf<Record<string, Decimal | null> | undefined>();
expectTypeOf<Account['owner']>().toEqualTypeOf<ObjectId | { name: string } | undefined>();
// @ts-expect-error a Decimal is no number
required(Money, Min(1));
// @ts-expect-error the default is a parsed value
optional(Money, { default: '0' });

const Patch = partialOf(Account, { deep: true });
expectTypeOf(new Patch().credit).toEqualTypeOf<Decimal | undefined>();
expectTypeOf(compile(Money).bindSync('1').orThrow()).toEqualTypeOf<Decimal>();

// A validator gets a parsed value whole, but an entity with a `toJSON` may still lack fields.
Validator.forInstanceOf(User, ({ credit, friends, tags }) => {
  expectTypeOf(credit).toEqualTypeOf<Decimal | undefined>();
  expectTypeOf(friends).toEqualTypeOf<ObjectId[] | undefined>();
  expectTypeOf(tags).toEqualTypeOf<Set<string> | undefined>();
});
declare class Entity {
  name: string;
  toJSON(): ReturnType<typeof JSON.parse>;
}
Validator.forInstanceOf(Entity, ({ name }) => {
  expectTypeOf(name).toEqualTypeOf<string | undefined>();
});

express().post('/', query({ sort: [Sort] }), body(Account), (req) => {
  expectTypeOf(req.query.sort).toEqualTypeOf<{ property: string; direction: string }[]>();
  expectTypeOf(req.body.credit).toEqualTypeOf<Decimal>();
});

// A row need not have a field that `dtoOf` makes write-only, and may have a driver's text.
declare const id: ObjectId;
serialize(Account, { id, email: 'a', credit: '19.95' });
serialize([Account], [{ id: 'abc', email: 'a', credit: new Decimal(1) }]);
serialize({ owner: Account }, { owner: { id, email: 'a', credit: 1 } });
serialize(pickOf(Account, ['id', 'password']), { id });
serialize(omitOf(Account, ['email', 'credit']), { id });
const Pin = dtoOf('Pin', { pin: required(String, { writeOnly: true }) });
serialize(intersectionOf(Account, Pin), { id, email: 'a', credit: '1' });
// @ts-expect-error a function may open the field
serialize(Account, { id, credit: '1' });
// @ts-expect-error a boolean is no amount
serialize(Account, { id, email: 'a', credit: true });

// @ts-expect-error the compiler cannot see a decorator's writeOnly
serialize(User, { id: 1, credit: '1' });
serialize(omitOf(User, ['password']), { id: 1, credit: '1', tags: ['a'] });

createBinding({ naming: 'kebab-case' });
toJsonSchema(User, { naming: (property) => property.toUpperCase() });
// @ts-expect-error no such naming
createBinding({ naming: 'camelCase' });
