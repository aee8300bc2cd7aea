import { IsEmail } from 'class-validator';
import * as db from 'express-databinder';
import {
  anyOf,
  compile,
  dtoOf,
  enumOf,
  Field,
  Integer,
  mapOf,
  nullable,
  optional,
} from 'express-databinder';
import { classValidator } from 'express-databinder/class-validator';
import { describe, expect, it } from 'vitest';
import { dto } from '../support/dto';
import { echo, postJson, problemsOf, serve } from '../support/http';
import { captureWarnings, errorsOf } from '../support/results';

class Author {
  @db.NotBlank() name!: string;
  @Field(String) role?: string;
}
const author = (values: object) => Object.assign(new Author(), values);
const Limit = anyOf(Integer, enumOf(['all']));
const Writer = anyOf(String, Author);
const Tags = anyOf(String, [String]);

function bindValue(type: db.FieldType, value: unknown, rules: unknown[] = [], options = {}) {
  const result = compile(dto({ value: { type, rules } }), options).bindSync({ value });
  return result.hasErrors() ? errorsOf(result).join('; ') : result.orThrow().value;
}

describe('a value', () => {
  it.each<[string, db.FieldType, unknown, unknown]>([
    ['a string', Writer, 'ada', 'ada'],
    ['an object', Writer, { name: 'Ada' }, author({ name: 'Ada' })],
    ['a list of one', Tags, ['a'], ['a']],
    ['a string that spells a number', anyOf(Integer, String), '5', '5'],
    ['a number', anyOf(String, Integer), 5, 5],
    ['a string that its own member refuses', Limit, '5', 5],
    ['a number before a boolean', anyOf(Boolean, Integer), '1', 1],
    ['a word for a boolean', anyOf(Boolean, Integer), 'on', true],
    ['a number for a decimal', anyOf(db.BigDecimal, Boolean), 1.5, '1.5'],
    ['a date', anyOf(Date, Author), '2030-01-02', new Date('2030-01-02')],
    ['a big integer', anyOf(BigInt, Number), '7', 7n],
    ['a map', anyOf([Integer], mapOf(Integer)), { a: '1' }, { a: 1 }],
    ['a member of a nested union', anyOf(Boolean, Writer), 'ada', 'ada'],
    ['null for a nullable member', anyOf(nullable(String), Author), null, null],
    ['a blank string beside numbers', nullable(Limit), ' ', null],
    ['a blank string for a String', nullable(Writer), '', ''],
  ])('binds as its member: %s', (_, type, sent, bound) => {
    expect(bindValue(type, sent)).toStrictEqual(bound);
  });

  it('binds as an element, as the value of a map and at the root', () => {
    const ada = author({ name: 'Ada' });
    expect(bindValue([Writer], ['x', { name: 'Ada' }])).toStrictEqual(['x', ada]);
    expect(bindValue(mapOf(Writer), { a: { name: 'Ada' } })).toStrictEqual({ a: ada });
    const root = compile(anyOf(String, Author, [Author]));
    expect(root.bindSync('x').orThrow()).toBe('x');
    expect(errorsOf(root.bindSync({ name: '' }))).toEqual(['name NotBlank']);
    expect(errorsOf(root.bindSync([{ name: '' }]))).toEqual(['[0].name NotBlank']);
    expect(errorsOf(root.bindSync(5))).toEqual(['typeMismatch']);
    expect(root.bindSync(new URLSearchParams('name=Ada')).orThrow()).toStrictEqual(ada);
  });

  it('is not converted from a string under strict', () => {
    expect(bindValue(Limit, '5', [], { strict: true })).toBe('value typeMismatch');
  });

  it("has its own member's mismatch, or else one that lists the shapes", async () => {
    const messageOf = async (type: db.FieldType, value: unknown) =>
      (await postJson(dto({ value: type }), { value })).body.errors[0].message;
    expect(await messageOf(Limit, 1.5)).toBe(await messageOf(Integer, 1.5));
    expect(await messageOf(Limit, 'x')).toBe(await messageOf(enumOf(['all']), 'x'));
    expect(await messageOf(anyOf(Author, [String], String), 5)).toBe(
      'does not have one of the accepted forms: string, array, object',
    );
  });

  it('reports the errors of all elements at once', () => {
    expect(bindValue([Writer], [5, { name: '' }, { name: 7 }])).toBe(
      'value[0] typeMismatch; value[1].name NotBlank; value[2].name typeMismatch',
    );
  });

  it('is changed by @Trim, @Normalize, @DateTimeFormat and emptyAsNull', () => {
    expect(bindValue(Tags, ' a ', [db.Trim()])).toBe('a');
    expect(bindValue(Tags, [' a '], [db.Trim()])).toEqual(['a']);
    const asList = db.Normalize((value: string | string[]) => [value].flat());
    expect(bindValue(Tags, 'a', [asList])).toEqual(['a']);
    expect(() => bindValue(Tags, 'a', [db.Normalize<unknown>(() => 5)])).toThrow(
      'must return anyOf(String, Array), but returned number',
    );
    const days = anyOf(db.LocalDate, [db.LocalDate], Boolean);
    const format = [db.DateTimeFormat('dd/MM/yyyy')];
    expect(bindValue(days, '02/01/2030', format)).toBe('2030-01-02');
    expect(bindValue(days, ['02/01/2030'], format)).toEqual(['2030-01-02']);
    expect(bindValue(days, true, format)).toBe(true);
    expect(bindValue(nullable(Writer), '', [], { emptyAsNull: true })).toBeNull();
  });

  it('goes through the converter of its member, of its union or of its path, once', () => {
    const bind = (type: db.FieldType, value: unknown, initBinder: (b: db.DataBinder) => void) =>
      bindValue(type, value, [], { initBinder });
    const exclaim = (value: unknown) => `${String(value)}!`;
    expect(bind(Writer, 'a', (b) => b.registerConverter(String, exclaim))).toBe('a!');
    expect(bind(Writer, 5, (b) => b.registerConverter(anyOf(Author, String), exclaim))).toBe('5!');
    expect(bind(Writer, 'a', (b) => b.registerConverter('value', exclaim))).toBe('a!');
    const toUrl = (b: db.DataBinder) => b.registerConverter(URL, (v) => new URL(String(v)));
    expect(bind(anyOf(URL, Boolean), 'https://example.com', toUrl)).toBeInstanceOf(URL);
  });
});

describe('a declaration', () => {
  it.each<[db.FieldType, unknown[], string]>([
    [anyOf(String, Date), [], 'cannot tell String from Date, as both are sent as a JSON string'],
    [anyOf(Integer, enumOf(['all', 0])), [], 'cannot tell Integer from Enum'],
    [anyOf(Author, mapOf(String)), [], 'cannot tell Author from Map'],
    [anyOf(db.Json, Boolean), [], 'cannot tell Json from Boolean'],
    [anyOf(Writer, BigInt), [], 'cannot tell String from BigInt'],
    [anyOf(Date, Integer), [db.DateTimeFormat('epoch-millis')], 'cannot tell Date from Integer'],
    [anyOf(Integer, Author), [db.Email()], 'but the type is anyOf(Integer, Author)'],
    [Writer, [db.Each(db.Email())], '@Each needs a list or a map'],
  ])('throws at set-up: %#', (type, rules, message) => {
    expect(() => compile(dto({ value: { type, rules } }))).toThrow(message);
  });

  it('may name its own class, and copies an object default into an instance', () => {
    class Node {
      @Field(anyOf(Integer, () => Node)) @db.Min(1) next?: number | Node;
    }
    expect(errorsOf(compile(Node).bindSync({ next: { next: 0 } }))).toEqual(['next.next Min']);
    const Book = dtoOf('Book', { by: optional(Writer, { default: { name: 'Ada' } }) });
    expect(new Book().by).toStrictEqual(author({ name: 'Ada' }));
  });

  it('is kept by a deep partialOf and by intersectionOf', () => {
    const Book = dtoOf('Book', { by: Writer });
    const patch = compile(db.partialOf(Book, { deep: true }));
    expect(patch.bindSync({ by: { role: 'x' } }).orThrow()).toEqual({ by: { role: 'x' } });
    const Short = dtoOf('Short', { by: db.required(anyOf(Author, String), db.Size({ max: 1 })) });
    const both = compile(db.intersectionOf(Book, Short));
    expect(errorsOf(both.bindSync({ by: 'ab' }))).toEqual(['by Size']);
    expect(() => compile(db.intersectionOf(Book, dtoOf('Tagged', { by: Tags })))).toThrow(
      'anyOf(String, Author) and anyOf(String, Array)',
    );
  });
});

describe('a constraint', () => {
  const Odd = db.defineConstraint<string>({
    name: 'Odd',
    types: ['string'],
    isValid: (value) => value.length % 2 === 1,
  });
  const ada = { name: 'Ada' };

  it.each<[db.FieldType, unknown, unknown, string | undefined]>([
    [Tags, db.Size({ max: 1 }), 'ab', 'value Size'],
    [Tags, db.Size({ max: 1 }), ['a', 'b'], 'value Size'],
    [Tags, db.Each(db.Email()), ['a'], 'value[0] Email'],
    [Tags, db.Each(db.Email()), 'a', undefined],
    [Writer, db.Email(), 'a', 'value Email'],
    [Writer, db.Email(), ada, undefined],
    [Writer, db.NotBlank(), undefined, 'value NotBlank'],
    [Writer, db.NotBlank(), ada, undefined],
    [Writer, Odd(), 'ab', 'value Odd'],
    [Writer, Odd(), ada, undefined],
    [[Writer], db.Each(db.Email()), [ada, 'a'], 'value[1] Email'],
    [Limit, db.Min(1), 0, 'value Min'],
    [Limit, db.Min(1), 'all', undefined],
    [anyOf(String, Integer), db.Min(1), '0', 'value Min'],
    [Tags, db.Min(1), 'all', 'value Min'],
    [anyOf(Date, Integer), db.Past(), '2999-01-01', 'value Past'],
    [anyOf(Date, Integer), db.Past(), 5, undefined],
    [anyOf([String], mapOf(Integer)), db.Each(db.Email()), { a: 1 }, undefined],
    [anyOf([String], mapOf(Integer)), db.Keys(db.Email()), { a: 1 }, 'value[a] Email'],
    [anyOf([String], mapOf(Integer)), db.Keys(db.Email()), ['a'], undefined],
  ])('checks the members that it can: %#', (type, rule, value, error) => {
    const result = compile(dto({ value: { type, rules: [rule] } })).bindSync({ value });
    expect(errorsOf(result)).toEqual(error ? [error] : []);
  });

  it('checks an existing object, and fails a value of no member', () => {
    const Book = dto({ by: { type: anyOf(String, Author, [Author]), rules: [db.Email()] } });
    const errors = (by: unknown) => errorsOf(db.validateSync(Object.assign(new Book(), { by })));
    expect(errors('a')).toEqual(['by Email']);
    expect(errors({ name: '' })).toEqual(['by.name NotBlank']);
    expect(errors([author({ name: '' })])).toEqual(['by[0].name NotBlank']);
    expect(errors(5)).toEqual(['by Email']);
  });

  it('of class-validator checks the objects of each member', () => {
    class Contact {
      @IsEmail() email!: string;
    }
    const bind = (value: unknown) =>
      bindValue(anyOf(String, Contact, [Contact]), value, [], { adapter: classValidator() });
    expect(bind('x')).toBe('x');
    expect(bind({ email: 'x' })).toBe('value.email isEmail');
    expect(bind([{ email: 'x' }])).toBe('value[0].email isEmail');
  });

  it('checks the argument of a method', () => {
    @db.Validated()
    class Shelf {
      add(@Field(Writer) by: string | Author) {
        return by;
      }
    }
    expect(new Shelf().add('ada')).toBe('ada');
    expect(() => new Shelf().add({ name: '' })).toThrow(/name/);
    expect(() => new Shelf().add(5 as never)).toThrow('add.arg0 typeMismatch');
  });
});

describe('a validator', () => {
  const Book = dtoOf('Book', { by: anyOf(String, Author, [Author]) });

  it('reaches the objects of each member', () => {
    const validator = db.cascading({
      supports: (type: db.Class) => type === Author,
      validate: (_: unknown, errors: db.Errors) => errors.rejectValue('name', 'taken'),
    });
    const binder = compile(Book, { validators: [validator] });
    expect(errorsOf(binder.bindSync({ by: 'x' }))).toEqual([]);
    expect(errorsOf(binder.bindSync({ by: { name: 'x' } }))).toEqual(['by.name taken']);
    expect(errorsOf(binder.bindSync({ by: [{ name: 'x' }] }))).toEqual(['by[0].name taken']);
  });

  it('may reject a path into any member, but not a misspelled one', () => {
    const result = compile(Book).bindSync({ by: [{ name: 'Ada' }] });
    result.rejectValue('by[0].name', 'taken');
    result.rejectValue('by.role', 'taken');
    expect(result.getFieldError('by[0].name')?.rejectedValue).toBe('Ada');
    expect(result.getFieldType('by.role')).toBe('String');
    expect(() => result.rejectValue('by[0].nmae', 'taken')).toThrow('no field "nmae"');
  });
});

describe('a field list', () => {
  const type = anyOf(String, Author, [Author]);
  const sent = { name: 'Ada', role: 'admin' };
  const ada = author({ name: 'Ada' });

  it.each(['value.role', 'value[*].role'])('denies %s in an object and in a list', (path) => {
    const options = { initBinder: (b: db.DataBinder) => b.setDisallowedFields(path) };
    expect(bindValue(type, sent, [], options)).toStrictEqual(ada);
    expect(bindValue(type, [sent], [], options)).toStrictEqual([ada]);
    expect(bindValue(type, 'x', [], options)).toBe('x');
  });

  it('allows only the members that its paths lead into', () => {
    const options = { initBinder: (b: db.DataBinder) => b.setAllowedFields('value.name') };
    expect(bindValue(type, sent, [], options)).toStrictEqual(ada);
    expect(bindValue(type, [sent], [], options)).toStrictEqual([ada]);
    expect(bindValue(type, 'x', [], options)).toBe('value typeMismatch');
  });
});

describe('an update', () => {
  const Book = dtoOf('Book', { by: anyOf(String, Author, [Author]) });
  const patch = (stored: unknown, by: unknown, options = {}) =>
    serve((app) =>
      app.patch('/', db.body(Book, { onto: () => ({ by: stored }), ...options }), echo),
    )
      .patch('/')
      .send({ by });
  const ada = Object.freeze({ name: 'Ada', role: 'editor' });

  it('merges an object into a stored object, and replaces anything else', async () => {
    expect((await patch(ada, { name: 'Bo' })).body.by).toEqual({ name: 'Bo', role: 'editor' });
    expect((await patch(ada, 'x')).body.by).toBe('x');
    expect((await patch([ada], { name: 'Bo' })).body.by).toEqual({ name: 'Bo' });
    expect(problemsOf(await patch('x', { role: 'a' }))).toEqual(['by.name NotBlank']);
    expect(problemsOf(await patch(ada, 5))).toEqual(['by typeMismatch']);
  });

  it('does not replace a member that holds a blocked value', async () => {
    const options = { initBinder: (b: db.DataBinder) => b.setDisallowedFields('by.role') };
    expect(problemsOf(await patch(ada, 'x', options))).toEqual(['by notReplaceable']);
    expect(problemsOf(await patch([ada], { name: 'Bo' }, options))).toEqual(['by notReplaceable']);
    expect((await patch('x', { name: 'Bo' }, options)).body.by).toEqual({ name: 'Bo' });
  });

  it("merges into the object of a DataBinder's target", () => {
    const binder = new db.DataBinder(Object.assign(new Book(), { by: author(ada) }));
    binder.bind({ 'by.name': 'Bo' });
    expect(binder.getTarget()).toEqual({ by: { name: 'Bo', role: 'editor' } });
  });
});

describe('a form or a query', () => {
  it.each<[db.FieldType, string, unknown]>([
    [Limit, 'v=5', 5],
    [Limit, 'v=all', 'all'],
    [[Limit], 'v=5,all', [5, 'all']],
    [Tags, 'v=a', 'a'],
    [Tags, 'v=a&v=b', ['a', 'b']],
    [Tags, 'v[]=a', ['a']],
    [Tags, 'v=["a"]', ['a']],
    [Tags, 'v=[draft]', '[draft]'],
    [Tags, 'v={"a":1}', '{"a":1}'],
    [anyOf(Integer, [Integer]), 'v=1,2', [1, 2]],
    [anyOf(Boolean, [String]), 'v=red', ['red']],
    [anyOf(Boolean, [String]), 'v=[draft]', ['[draft]']],
    [anyOf(Boolean, [String]), 'v', true],
    [anyOf(Date, Boolean), 'v=2030-01-01T10:00+02:00', '2030-01-01T08:00:00.000Z'],
    [Writer, 'v.name=Ada', { name: 'Ada' }],
    [Writer, 'v={"name":"Ada"}', { name: 'Ada' }],
    [Writer, 'v=&v=ada', 'ada'],
    [[Writer], 'v[0]=x&v[1][name]=Ada', ['x', { name: 'Ada' }]],
    [[Writer], 'v=[draft]', ['[draft]']],
    [anyOf([String], mapOf([Integer])), 'v[a]=1', { a: [1] }],
    [Tags, '_v=on', []],
  ])('binds case %#', async (type, query, bound) => {
    const client = serve((app) =>
      app.get('/', db.query(dto({ v: type })), (req, res) => void res.json(req.query)),
    );
    expect((await client.get(`/?${query}`)).body).toEqual({ v: bound });
  });

  it('splits at a separator', () => {
    const binder = compile({ v: optional(Tags, { separator: '|' }) });
    const bound = (query: string) => binder.bindSync(new URLSearchParams(query)).orThrow().v;
    expect([bound('v=a'), bound('v=a|b')]).toEqual(['a', ['a', 'b']]);
  });

  it('takes a string, a file or several, and checks each', async () => {
    const File = db.UploadedFile;
    const rules = [db.URL(), db.FileSize({ max: 3 })];
    const client = serve((app) =>
      app.post('/', db.form(dto({ v: { type: anyOf(String, File, [File]), rules } })), echo),
    );
    const send = (...texts: string[]) =>
      texts.reduce((call, text) => call.attach('v', Buffer.from(text), text), client.post('/'));
    expect((await send('a')).body.v).toMatchObject({ originalname: 'a' });
    expect((await send('a', 'b')).body.v).toHaveLength(2);
    expect(problemsOf(await send('long'))).toEqual(['v FileSize']);
    expect(problemsOf(await client.post('/').field('v', 'x'))).toEqual(['v URL']);
  });

  it('takes a JSON part', async () => {
    const client = serve((app) => app.post('/', db.form({ v: Writer }), echo));
    const send = async (json: string) =>
      (await client.post('/').attach('v', Buffer.from(json), 'v.json')).body.v;
    expect([await send('"ada"'), await send('{"name":"Ada"}')]).toEqual(['ada', { name: 'Ada' }]);
  });
});

it('is written as its member by serialize', () => {
  const type = [anyOf(Date, Author, [BigInt])] as const;
  const row = { name: 'Ada', password: 'secret' };
  expect(db.serialize(type, [new Date(0), row, [1n]])).toEqual([
    '1970-01-01T00:00:00.000Z',
    { name: 'Ada' },
    ['1'],
  ]);
  expect(() => db.serialize(Writer, 5 as never)).toThrow('must be anyOf(String, Author)');
});

it('has a schema with the keywords on its members', () => {
  const type = anyOf(String, [String], Integer);
  const rules = [db.Size({ max: 2 }), db.Each(db.Size({ min: 1 })), db.Min(1)];
  const members = [
    { type: 'string', maxLength: 2 },
    { type: 'array', items: { type: 'string', minLength: 1 }, maxItems: 2 },
    { type: 'integer', minimum: 1 },
  ];
  const Sample = dto({ a: { type, rules, required: true }, b: { type, rules } });
  expect(db.toJsonSchema(Sample).properties).toEqual({
    a: { anyOf: members },
    b: { anyOf: [...members, { type: 'null' }] },
  });
});

describe('a union of one value and a list of them', () => {
  function warningsFor(type: db.FieldType, rules: unknown[]) {
    const warnings = captureWarnings();
    compile(dto({ to: { type, rules } }));
    return warnings.map((warning) => warning.replace(/^.*?: /, ''));
  }
  const Files = anyOf(db.UploadedFile, [db.UploadedFile]);

  it.each([
    [Tags, [db.Each(db.Email())], '@Each(Email(...)) does not check a single value. Add @Email.'],
    [
      Tags,
      [db.NotNull(), db.Size({ max: 9 }), db.Each(db.URL())],
      '@Each(URL(...)) does not check a single value. Add @URL.',
    ],
    [Tags, [db.Email()], "@Email does not check a list's elements. Add @Each(Email(...))."],
    [
      Files,
      [db.FileSize({ max: 9 })],
      "@FileSize does not check a list's elements. Add @Each(FileSize(...)).",
    ],
  ])(
    'gets a warning if a client can choose the side without rules (%#)',
    (type, rules, warning) => {
      expect(warningsFor(type, rules)).toEqual([warning]);
    },
  );

  it.each([
    [Tags, [db.Email(), db.Each(db.Email())]],
    [Tags, [db.Pattern(/\*/), db.Each(db.URL())]],
    [Tags, [db.NotEmpty(), db.Size({ max: 9 })]],
    [anyOf(enumOf(['all']), [String]), [db.Each(db.Email())]],
  ])('gets none if both sides have rules, or their types differ (%#)', (type, rules) => {
    expect(warningsFor(type, rules)).toEqual([]);
  });
});
