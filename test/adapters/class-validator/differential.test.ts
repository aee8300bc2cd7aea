import { IntersectionType, OmitType, PartialType, PickType } from '@nestjs/mapped-types';
import { Exclude, Expose, plainToInstance, Transform, Type } from 'class-transformer';
import * as cv from 'class-validator';
import { compile, DataBinder } from 'express-databinder';
import { classValidator } from 'express-databinder/class-validator';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { errorsOf } from '../../support/results';
import { type Options, reference } from './reference';

class Address {
  @cv.IsString() @cv.MinLength(2) city!: string;
  @cv.IsOptional() @cv.Matches(/^\d{4}$/) zip?: string;
}
class Line {
  @cv.IsString() sku!: string;
  @cv.IsInt() @cv.Min(1) quantity = 1;
}
class Nested {
  @cv.IsDefined() @cv.ValidateNested() @Type(() => Address) address!: Address;
  @cv.IsArray() @cv.ValidateNested({ each: true }) @Type(() => Line) lines!: Line[];
  @cv.IsOptional() @cv.IsString({ each: true }) tags?: string[];
  @cv.IsOptional() @Type(() => Address) unchecked?: Address;
  @cv.IsOptional() @cv.ValidateNested() untyped?: object;
}
class Containers {
  @cv.ValidateNested() @Type(() => Line) bySku!: Map<string, Line>;
  @cv.ValidateNested() @Type(() => Line) unique!: Set<Line>;
  @cv.IsOptional() @cv.IsObject() settings?: object;
}
class Conditional {
  @cv.IsBoolean() ships!: boolean;
  @cv.ValidateIf((order) => order.ships === true)
  @cv.IsDefined()
  @cv.ValidateNested()
  @Type(() => Address)
  address?: Address;
  @cv.ValidateIf((order) => !order.skip) @cv.IsEmail() email!: string;
}
class Account {
  @cv.IsEmail() email!: string;
  @cv.MinLength(8) password!: string;
  @cv.IsIn(['member', 'admin']) role = 'member';
  undecorated = 'kept or not';
}
class Inherited extends Account {
  @cv.MinLength(2) declare password: string;
  @cv.IsInt() level!: number;
}
class Grouped {
  @cv.IsInt({ groups: ['update'] }) id!: number;
  @cv.IsString({ groups: ['create', 'update'] }) name!: string;
  @cv.IsEmail({}, { always: true }) email!: string;
  @cv.IsBoolean() active!: boolean;
}
@cv.ValidatorConstraint({ name: 'isFree', async: true })
class IsFree implements cv.ValidatorConstraintInterface {
  async validate(name: unknown) {
    await new Promise(setImmediate);
    return name !== 'taken';
  }
}
class Async {
  @cv.IsString() @cv.Validate(IsFree) name!: string;
  @cv.IsOptional() @cv.ValidateNested() @Type(() => Async) friend?: Async;
}
class Transformed {
  @Transform(({ value }) => (typeof value === 'string' ? value.trim() : value))
  @cv.IsEmail()
  email!: string;
  @Type(() => Number) @cv.IsInt() page = 1;
  @cv.IsOptional() @Type(() => Date) @cv.IsDate() since?: Date;
  @Expose({ name: 'first_name' }) @cv.IsString() firstName!: string;
  @Expose() @Transform(({ obj }) => `${obj.first_name}!`.length) @cv.Min(3) length!: number;
  @Exclude() @cv.IsOptional() secret?: string;
  @Transform(({ value }) =>
    typeof value === 'string' ? plainToInstance(Address, { city: value }) : value,
  )
  @cv.ValidateNested()
  address?: Address;
}
class Pet {
  @cv.IsString() name!: string;
}
class Dog extends Pet {
  @cv.IsBoolean() barks!: boolean;
}
class Cat extends Pet {
  @cv.IsInt() lives!: number;
}
const subTypes = [
  { name: 'dog', value: Dog },
  { name: 'cat', value: Cat },
];
class Polymorphic {
  @cv.ValidateNested()
  @Type(() => Pet, { discriminator: { property: 'kind', subTypes } })
  pet!: Pet;
  @cv.IsString() kind!: string;
  @cv.ValidateNested() @Type((help) => (help?.object.kind === 'dog' ? Dog : Cat)) other!: Pet;
}
class WithAccessors {
  #code = '';
  @cv.Length(2, 4) get code() {
    return this.#code;
  }
  set code(value: string) {
    this.#code = `#${typeof value === 'string' ? value : ''}`;
  }
  @cv.Equals(true) get isShort() {
    return this.#code.length < 4;
  }
}

const address = { city: 'Oslo', zip: '0150' };
const line = { sku: 'A1', quantity: 2 };
const account = { email: 'ada@example.com', password: 'long enough', role: 'admin' };
const grouped = { id: 1, name: 'Ada', email: 'ada@example.com', active: true };
const nested = { address, lines: [line, line], tags: ['a'], unchecked: address };
const transformed = {
  email: ' ada@example.com ',
  page: '2',
  since: '2030-01-02',
  first_name: 'Ada',
  secret: 's',
  address: 'Oslo',
};

const CASES: [string, new () => object, object, Options?][] = [
  ['nested classes', Nested, { ...nested, untyped: undefined }],
  ['maps and sets', Containers, { bySku: { a: line }, unique: [line], settings: { a: [1] } }],
  ['conditions', Conditional, { ships: true, address, email: 'a@example.com', skip: true }],
  ['inheritance', Inherited, { ...account, level: 1 }],
  ['no group', Grouped, grouped],
  ['a group', Grouped, grouped, { groups: ['create'] }],
  ['strictGroups', Grouped, grouped, { strictGroups: true }],
  ['async rules', Async, { name: 'ada', friend: { name: 'bo', friend: { name: 'cy' } } }],
  ['transforms', Transformed, transformed],
  [
    'discriminators',
    Polymorphic,
    { pet: { kind: 'dog', name: 'Rex', barks: true }, kind: 'cat', other: { name: 'M', lives: 9 } },
  ],
  ['accessors', WithAccessors, { code: 'ab' }],
  ['PartialType', class extends PartialType(Nested) {}, nested],
  ['PickType', class extends PickType(Account, ['email']) {}, account],
  ['OmitType', class extends OmitType(Account, ['role']) {}, account],
  ['IntersectionType', class extends IntersectionType(Account, Line) {}, { ...account, ...line }],
  ['whitelist: false', Nested, nested, { whitelist: false }],
  ['forbidNonWhitelisted', Nested, nested, { forbidNonWhitelisted: true }],
  ['stopAtFirstError', Nested, nested, { stopAtFirstError: true }],
  ['skipMissingProperties', Account, account, { skipMissingProperties: true }],
  ['implicit conversion', Nested, nested, { transformOptions: { enableImplicitConversion: true } }],
  [
    'excludeExtraneousValues',
    Transformed,
    { ...transformed },
    { skipMissingProperties: true, transformOptions: { excludeExtraneousValues: true } },
  ],
];

const WRONG = [null, '', 'x', 'taken', 'dog', '7', 0, -1.5, true, false, [], ['x'], {}, [{}], [1]];

/** The value, with some parts missing, replaced or added. */
function varied(value: unknown): fc.Arbitrary<unknown> {
  if (typeof value !== 'object' || value === null) return fc.constant(value);
  const part = (inner: unknown) =>
    fc.oneof(
      { weight: 6, arbitrary: varied(inner) },
      { weight: 1, arbitrary: fc.constantFrom<unknown>(undefined, ...WRONG) },
    );
  if (Array.isArray(value)) return fc.tuple(...value.map(part));
  const entries = Object.entries({ extra: undefined, ...value });
  return fc.record(Object.fromEntries(entries.map(([key, inner]) => [key, part(inner)])));
}

describe.each(CASES)('%s', (_, type, valid, options) => {
  const adapter = classValidator(options);

  test('gives the values and errors of plainToInstance and validate', async () => {
    const binder = compile(type, { adapter });
    const verdicts = new Set<boolean>();
    const property = fc.asyncProperty(varied(valid), async (given) => {
      const input = JSON.parse(JSON.stringify(given));
      const expected = await reference(type, input, options);
      const plain = new DataBinder(type, { adapter });
      plain.bind(input);
      for (const result of [await binder.bind(input), await plain.validate()]) {
        expect(errorsOf(result).sort()).toEqual(expected.errors);
        expect(result.getTarget()).toStrictEqual(expected.value);
      }
      expect(input).toEqual(JSON.parse(JSON.stringify(given)));
      verdicts.add(expected.errors.length === 0);
    });
    await fc.assert(property, { seed: 15, numRuns: 80, examples: [[valid]] });
    expect(verdicts.size).toBe(2);
  });
});
