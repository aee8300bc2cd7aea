import { Expose, plainToInstance, Transform, Type } from 'class-transformer';
import * as cv from 'class-validator';
import {
  type BinderOptions,
  cascading,
  compile,
  DataBinder,
  Default,
  dtoOf,
  Field,
  group,
  Integer,
  Valid,
  Validator,
} from 'express-databinder';
import { classValidator } from 'express-databinder/class-validator';
import { describe, expect, test, vi } from 'vitest';
import { errorsOf } from '../../support/results';

const adapter = classValidator();

class Member {
  @cv.IsString() name!: string;
  @Expose({ name: 'user_role' }) @cv.IsOptional() role?: string = 'member';
}
class Team {
  @cv.IsString() title!: string;
  @cv.IsOptional() @cv.IsBoolean() isPublic?: boolean = false;
  @cv.ValidateNested() @Type(() => Member) lead?: Member;
  @cv.ValidateNested({ each: true }) @Type(() => Member) members?: Member[];
  @cv.ValidateNested() @Type(() => Member) byId?: Map<string, Member>;
}
const admin = { name: 'Ada', user_role: 'admin', role: 'admin' };
const bind = (input: unknown, options: BinderOptions = {}) =>
  compile(Team, { adapter, ...options }).bindSync(input);

describe('field lists', () => {
  test('block a field at any depth, which keeps its default', () => {
    const input = { title: 'T', isPublic: true, lead: admin, members: [admin], byId: { a: admin } };
    const result = bind(input, {
      initBinder: (binder) =>
        binder.setDisallowedFields('isPublic', 'lead.role', 'members[*].role', 'byId[*].role'),
    });
    const member = { name: 'Ada', role: 'member' };
    expect(result.orThrow()).toEqual({
      title: 'T',
      isPublic: false,
      lead: member,
      members: [member],
      byId: new Map([['a', member]]),
    });
    expect(result.getSuppressedFields()).toEqual([
      'isPublic',
      'lead.role',
      'members[0].role',
      'byId[a].role',
    ]);
  });

  test('block a field in a list that is sent in place of an object, and the reverse', () => {
    const team = bind(
      { title: 'T', lead: [[admin]], members: admin },
      { initBinder: (binder) => binder.setDisallowedFields('lead.role', 'members[*].role') },
    ).orThrow();
    expect(JSON.stringify(team)).not.toContain('admin');
  });

  test("block a map's key", () => {
    const result = bind(
      { title: 'T', byId: { root: admin, a: admin } },
      { initBinder: (binder) => binder.setDisallowedFields('byId[root]') },
    );
    expect([...result.orThrow().byId!.keys()]).toEqual(['a']);
  });

  test('block a field of an object that a @Transform makes', () => {
    class Upload {
      @Transform(({ value }) => plainToInstance(Member, JSON.parse(value)))
      @Type(() => Member)
      @cv.ValidateNested()
      owner?: Member;
    }
    const binder = compile(Upload, {
      adapter,
      initBinder: (one) => one.setDisallowedFields('owner.role'),
    });
    const { owner } = binder.bindSync({ owner: JSON.stringify(admin) }).orThrow();
    expect(owner).toEqual({ name: 'Ada', role: 'member' });
  });

  test("block a field beneath one that is sent by its property's name", () => {
    class Club {
      @Expose({ name: 'club_lead' }) @cv.ValidateNested() @Type(() => Member) boss?: Member;
    }
    const binder = compile(Club, {
      adapter: classValidator({ transformOptions: { exposeUnsetFields: false } }),
      initBinder: (one) => one.setDisallowedFields('boss.role'),
    });
    expect(binder.bindSync({ boss: admin }).orThrow().boss).toEqual({
      name: 'Ada',
      role: 'member',
    });
  });

  test('allow only the listed fields, also without the whitelist', () => {
    const result = bind(
      { title: 'T', isPublic: true, other: 1, lead: admin },
      {
        adapter: classValidator({ whitelist: false }),
        initBinder: (binder) => binder.setAllowedFields('title', 'lead.name'),
      },
    );
    expect(result.orThrow()).toEqual({
      title: 'T',
      isPublic: false,
      lead: { name: 'Ada', role: 'member' },
    });
  });

  test('require a key, with one error', () => {
    const result = bind(
      { lead: { name: 'Ada' } },
      { initBinder: (binder) => binder.setRequiredFields('title', 'lead.role') },
    );
    expect(errorsOf(result)).toEqual(['title required', 'lead.role required']);
  });

  test('throw at set-up for what they cannot enforce', () => {
    class Event {
      @cv.ValidateNested() @Type((help) => (help?.object.kind ? Member : Team)) payload?: object;
    }
    const setUp = (type: new () => object, initBinder: BinderOptions['initBinder']) => () =>
      compile(type, { adapter, initBinder });
    expect(setUp(Team, (binder) => binder.setDisallowedFields('lead.rol'))).toThrow(
      'fits no field',
    );
    expect(setUp(Event, (binder) => binder.setDisallowedFields('payload.role'))).toThrow(
      'leads into a field without a fixed class',
    );
    expect(setUp(Team, (binder) => binder.registerConverter('title', String))).toThrow(
      'Team.title: class-transformer reads it',
    );
  });
});

describe('unknownFields', () => {
  const input = { title: 'T', is_public: true, lead: { name: 'Ada', user_role: 'x', other: 1 } };
  test.each([
    ['ignore', []],
    ['reject-misspelled', ['is_public unknownField']],
    ['reject', ['is_public unknownField', 'lead.other unknownField']],
  ] as const)('%s', (unknownFields, errors) => {
    expect(errorsOf(bind(input, { unknownFields })).sort()).toEqual(errors);
  });
});

describe('limits', () => {
  test('refuse deep input before either library sees it', () => {
    const seen = vi.fn(({ value }) => value);
    class Note {
      @Transform(seen) @cv.Allow() data?: unknown;
    }
    const binder = compile(Note, { adapter, limits: { depth: 3 } });
    const cyclic: Record<string, unknown> = {};
    cyclic.data = cyclic;
    for (const input of [{ data: [[[]]] }, { data: 1, other: { a: { b: {} } } }, cyclic])
      expect(errorsOf(binder.bindSync(input))).toEqual(['tooDeep']);
    expect(seen).not.toHaveBeenCalled();
    expect(binder.bindSync({ data: [[1]] }).orThrow().data).toEqual([[1]]);
  });

  test('bound the number of errors', () => {
    const result = bind({ members: Array(50).fill({}) }, { limits: { errors: 3 } });
    expect(errorsOf(result)).toEqual([
      'title isString',
      'members[0].name isString',
      'members[1].name isString',
    ]);
  });
});

describe('bad input', () => {
  class Search {
    @Transform(({ value }) => value.trim()) @cv.IsString() text!: string;
    @cv.IsInt() page!: number;
    @cv.IsOptional() @cv.IsObject() filter?: object;
  }
  const search = compile(Search, { adapter });

  test('that makes a @Transform throw is a typeMismatch, beside the other errors', () => {
    expect(errorsOf(search.bindSync({ text: 5 }))).toEqual(['text typeMismatch', 'page isInt']);
  });

  test.each([[[]], ['text'], [7]])('such as %j in place of the object is refused', (input) => {
    expect(errorsOf(search.bindSync(input))).toEqual(['typeMismatch']);
  });

  test('cannot choose a class or a prototype', () => {
    const keys = '"constructor":"x","__proto__":{"polluted":true}';
    const input = JSON.parse(`{"text":"a","page":1,${keys},"filter":{${keys}}}`);
    expect(search.bindSync(input).orThrow()).toStrictEqual(
      Object.assign(new Search(), { text: 'a', page: 1, filter: {} }),
    );
  });

  test('leaves alone an exception that has a status', () => {
    const refusal = Object.assign(new Error('No'), { status: 403 });
    class Guarded {
      @Transform(() => {
        throw refusal;
      })
      @cv.Allow()
      id?: string;
    }
    expect(() => compile(Guarded, { adapter }).bindSync({ id: 'a' })).toThrow(refusal);
  });
});

describe('validators', () => {
  test('run after their rules, and can name their fields', () => {
    const teams = Validator.forInstanceOf(Team, (_, errors) =>
      errors.rejectValue('lead.role', 'teamRule'),
    );
    const members = Validator.forInstanceOf(Member, (_, errors) =>
      errors.rejectValue('name', 'memberRule'),
    );
    const result = bind({ lead: admin }, { validators: [teams, cascading(members)] });
    expect(errorsOf(result)).toEqual([
      'title isString',
      'lead.role teamRule',
      'lead.name memberRule',
    ]);
  });

  test('that replace the bean validator let no undeclared key in', () => {
    const result = bind(
      { other: 1, lead: { other: 2 } },
      { initBinder: (binder) => binder.replaceValidators() },
    );
    expect(JSON.stringify(result.orThrow())).toBe('{"isPublic":false,"lead":{}}');
  });
});

describe('groups', () => {
  const OnCreate = group('create', { extends: [Default] });
  class Post {
    @cv.IsString() title!: string;
    @cv.IsString({ groups: ['create'] }) author!: string;
    @cv.IsInt({ groups: ['update'] }) id!: number;
  }

  test.each([
    [[OnCreate], ['title isString', 'author isString']],
    [[group('update', { extends: [] })], ['id isInt']],
    [() => [OnCreate], ['title isString', 'author isString']],
  ])('select their rules by name (%#)', (groups, errors) => {
    expect(errorsOf(compile(Post, { adapter, groups }).bindSync({}))).toEqual(errors);
  });

  test('are converted on the way to a nested class', () => {
    class Draft {
      @Field(Post) @Valid({ convertGroup: { from: Default, to: OnCreate } }) post?: Post;
    }
    expect(errorsOf(compile(Draft, { adapter }).bindSync({ post: {} }))).toEqual([
      'post.title isString',
      'post.author isString',
    ]);
  });
});

test('a rule that returns a promise is awaited, and makes a synchronous call throw', async () => {
  class Signup {
    @cv.ValidateBy({ name: 'isFree', validator: { validate: () => Promise.resolve(false) } })
    name!: string;
  }
  const binder = compile(Signup, { adapter });
  const result = await binder.bind({});
  expect(errorsOf(result)).toEqual(['name isFree']);
  expect(result.getFieldError('name')?.defaultMessage).toBe('is invalid');
  expect(() => binder.bindSync({})).toThrow('A class-validator rule in Signup is asynchronous');
});

test('a DataBinder binds onto an instance, which keeps all that was not sent', () => {
  const lead = Object.assign(new Member(), { name: 'Ada', role: 'admin' });
  const team = Object.assign(new Team(), { id: 7, title: 'T', isPublic: true, lead });
  const binder = new DataBinder(team, { adapter });
  binder.bind({ id: 8, title: 5, lead: { name: 'Bo' } });
  expect(errorsOf(binder.validateSync())).toEqual(['title isString']);
  expect(team).toEqual({ id: 7, title: 5, isPublic: true, lead: { name: 'Bo', role: 'admin' } });
});

test('a class from dtoOf can hold one of theirs, also in a URLSearchParams', () => {
  const binder = compile(dtoOf('Invite', { count: Integer, members: [Member] }), { adapter });
  const input = new URLSearchParams('count=2&members[0][name]=Ada&members[3][user_role]=admin');
  expect(errorsOf(binder.bindSync(input))).toEqual(['members[1].name isString']);
});

test('a DataBinder validates an existing object, and removes nothing from it', async () => {
  const team = Object.assign(new Team(), { id: 7, lead: new Member() });
  const result = await new DataBinder(team, { adapter }).validate();
  expect(errorsOf(result)).toEqual(['title isString', 'lead.name isString']);
  expect(team.id).toBe(7);
});

test('a wrong option throws', () => {
  expect(() => classValidator({ whiteList: true } as never)).toThrow('no option "whiteList"');
  expect(() => compile(Team, { adapter: classValidator as never })).toThrow(
    'the option adapter must be an adapter, such as classValidator()',
  );
});
