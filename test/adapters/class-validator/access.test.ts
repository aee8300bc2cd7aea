import { Expose, Transform, Type } from 'class-transformer';
import * as cv from 'class-validator';
import { Decimal } from 'decimal.js';
import {
  body,
  compile,
  defineType,
  Field,
  Integer,
  operation,
  optional,
  serialize,
  toJsonSchema,
} from 'express-databinder';
import { classValidator } from 'express-databinder/class-validator';
import { describe, expect, it } from 'vitest';
import { Money } from '../../defined-types/support';
import { update } from '../../middleware/onto/support';
import { documentOf, schemasOf } from '../../support/documents';
import { echo, postJson, problemsOf } from '../../support/http';
import { errorsOf } from '../../support/results';

const adapter = classValidator();
const SECRET = 'hunter2';
let isGuest = true;

class User {
  @Field(Integer, { readOnly: true }) @cv.IsInt() id!: number;
  @Field(Integer, { readOnly: () => isGuest }) @cv.IsOptional() @cv.Min(1) level?: number;
  @Field(String, { writeOnly: () => isGuest }) email?: string;
  @Field(String, { writeOnly: true })
  @cv.IsOptional()
  @cv.MinLength(12, { message: '$value is short' })
  password?: string;
  @cv.IsString() name!: string;
}
/** Only their decorators lead to its users. */
class Team {
  @cv.ValidateNested({ each: true }) @cv.ArrayMaxSize(1) @Type(() => User) users!: User[];
}

describe('readOnly', () => {
  const sent = { id: 7, level: 9, name: 'Ada' };

  it.each([{}, { whitelist: true, forbidNonWhitelisted: true }])(
    'is not bound, and their rules on it do not run, with %j',
    (options) => {
      isGuest = true;
      const result = compile(User, { adapter: classValidator(options) }).bindSync(sent);
      expect(result.orThrow()).toEqual({ name: 'Ada' });
      expect(result.getSuppressedFields()).toEqual(['id', 'level']);
    },
  );

  it('holds, and asks its function, beneath a field that only they declare', () => {
    const binder = compile(Team, { adapter });
    isGuest = true;
    expect(binder.bindSync({ users: [sent] }).orThrow()).toEqual({ users: [{ name: 'Ada' }] });
    isGuest = false;
    expect(binder.bindSync({ users: [sent] }).orThrow()).toEqual({
      users: [{ level: 9, name: 'Ada' }],
    });
    expect(errorsOf(binder.bindSync({ users: [{ ...sent, level: 0 }] }))).toEqual([
      'users[0].level min',
    ]);
  });

  it('is not opened by a @Transform', () => {
    class Post {
      @Field(String, { readOnly: true }) @Transform(({ obj }) => obj.slug) slug?: string;
      @cv.IsString() title!: string;
    }
    const result = compile(Post, { adapter }).bindSync({ slug: 'sent', title: 'Hi' });
    expect(result.orThrow()).toEqual({ title: 'Hi' });
  });

  it('keeps a stored value, which a function protects from being replaced', async () => {
    isGuest = true;
    const stored = { id: 1, level: 2, name: 'Bo' };
    expect((await update(User, stored, sent, { adapter })).value).toEqual({
      ...stored,
      name: 'Ada',
    });
    const { problems } = await update(Team, { users: [stored] }, { users: [sent] }, { adapter });
    expect(problems).toEqual(['users notReplaceable']);
    const league = { team: { users: [stored] } };
    const cleared = await update({ team: optional(Team) }, league, { team: null }, { adapter });
    expect(cleared.problems).toEqual(['team notReplaceable']);
  });
});

describe('writeOnly', () => {
  const user = { id: 1, name: 'Ada', email: 'a@b.c', password: SECRET };

  it.each([
    ['their message', User, user, 'password minLength'],
    ['a list that only they declare', Team, { users: [user, user] }, 'users arrayMaxSize'],
    ['a wrong shape around it', { team: Team }, { team: [{ users: [user] }] }, 'team typeMismatch'],
  ])('is not shown by %s', async (_, type, input, problem) => {
    const response = await postJson(type, input, { adapter }, { includeRejectedValue: true });
    expect(problemsOf(response)).toContain(problem);
    expect(response.text).not.toContain(SECRET);
    const errors = compile(type, { adapter }).bindSync(input).getAllErrors();
    expect(JSON.stringify(errors)).not.toContain(SECRET);
  });

  it('is not written, and asks its function, beneath a field that only they declare', () => {
    // No binder has met this class.
    class Crew {
      @cv.ValidateNested({ each: true }) @Type(() => User) users!: User[];
    }
    const write = () => serialize(Crew, { users: [user] }, { adapter });
    isGuest = true;
    expect(write()).toEqual({ users: [{ id: 1, name: 'Ada' }] });
    isGuest = false;
    expect(write()).toEqual({ users: [{ id: 1, name: 'Ada', email: 'a@b.c' }] });
  });

  it('may be missing from a row, whatever their rules say', async () => {
    class Account {
      @Field(String, { writeOnly: true }) @cv.MinLength(12) password!: string;
      @cv.IsString() name!: string;
    }
    const { value } = await update(Account, { name: 'Ada' }, { name: 'Bo' }, { adapter });
    expect(value).toEqual({ name: 'Bo' });
  });
});

it('has each field in the schemas of its direction', () => {
  const { request, response } = schemasOf(User, { adapter });
  expect(Object.keys(request.properties)).toEqual(['level', 'email', 'password', 'name']);
  expect(Object.keys(response.properties).sort()).toEqual(['email', 'id', 'level', 'name']);
  class Page {
    @cv.ValidateNested() @Type(() => User) user!: User;
  }
  const { components } = documentOf(
    (app) => app.get('/', operation({ responses: { 200: Page } }), echo),
    { adapter },
  );
  expect(components.schemas.User.properties).toHaveProperty('email');
  expect(JSON.stringify(toJsonSchema(Team, { adapter }))).toContain('"level"');
});

describe('naming', () => {
  const options = { adapter, naming: 'snake_case' } as const;

  it('throws at set-up for a field that only they declare, at any depth', () => {
    class Person {
      @cv.IsString() firstName!: string;
    }
    class Club {
      @cv.ValidateNested() @Type(() => Person) chair!: Person;
    }
    const message = /Person\.firstName: .*Add @Field, or @Expose\({ name: 'first_name' }\)/;
    for (const type of [Person, Club]) {
      expect(() => body(type, options)).toThrow(message);
      expect(() => toJsonSchema(type, options)).toThrow(message);
    }
    expect(() => serialize(Club, { chair: { firstName: 'Ada' } }, options)).toThrow(message);
  });

  it('works once each such field has @Field or a name', async () => {
    class Person {
      @Field(String) @cv.MinLength(2) @Transform(({ value }) => value?.trim()) firstName!: string;
      @Expose({ name: 'last_name' }) @cv.MinLength(2) lastName!: string;
    }
    class Club {
      @cv.ValidateNested() @Type(() => Person) chair!: Person;
    }
    const wire = { chair: { first_name: 'Ada', last_name: 'King' } };
    const sent = { chair: { ...wire.chair, first_name: ' Ada ' } };
    const club = compile(Club, options).bindSync(sent).orThrow();
    expect(club).toEqual({ chair: { firstName: 'Ada', lastName: 'King' } });
    expect(serialize(Club, club, options)).toEqual(wire);
    const response = await postJson(Club, { chair: { first_name: 'A', last_name: 'K' } }, options);
    expect(problemsOf(response)).toEqual([
      'chair.first_name minLength',
      'chair.last_name minLength',
    ]);
  });
});

it('reads and writes a defined type beside their fields', () => {
  class Line {
    @Field(Money) @cv.IsDefined() price!: Decimal;
    @cv.IsString() name!: string;
  }
  class Order {
    @cv.ValidateNested({ each: true }) @Type(() => Line) lines!: Line[];
  }
  const binder = compile(Order, { adapter });
  const order = binder.bindSync({ lines: [{ price: '1.5', name: 'a' }] }).orThrow();
  expect(order.lines[0]?.price).toEqual(new Decimal('1.5'));
  expect(serialize(Order, order, { adapter })).toEqual({ lines: [{ price: '1.50', name: 'a' }] });
  expect(errorsOf(binder.bindSync({ lines: [{ price: '1.234', name: 'a' }] }))).toEqual([
    'lines[0].price Digits',
  ]);
});

it('refuses a parse for a class with their rules, which would never run', () => {
  class Span {
    @Field(Integer) @cv.Min(1) days!: number;
  }
  const Days = defineType({
    name: 'Days',
    from: Span,
    parse: ({ days }) => days,
    write: (days) => ({ days }),
  });
  expect(() => body({ user: User, stay: Days }, { adapter })).toThrow(
    /stay: class-validator's rules on Span cannot run before a parse/,
  );
});
