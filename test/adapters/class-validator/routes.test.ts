import { Expose, plainToInstance, Transform, Type } from 'class-transformer';
import * as cv from 'class-validator';
import express, { type RequestHandler } from 'express';
import {
  body,
  bound,
  createBinding,
  Field,
  FileSize,
  Integer,
  Min,
  UploadedFile,
} from 'express-databinder';
import { classValidator } from 'express-databinder/class-validator';
import { describe, expect, test } from 'vitest';
import { echo, problemsOf, serve } from '../../support/http';

class LineDto {
  @Expose({ name: 'item_sku' }) @cv.IsString() sku!: string;
  @Type(() => Number) @cv.Min(1) quantity = 1;
}
class OrderDto {
  @cv.IsEmail() email!: string;
  @cv.ArrayNotEmpty() @cv.ValidateNested({ each: true }) @Type(() => LineDto) lines!: LineDto[];
}
const adapter = classValidator();
const binding = createBinding({ adapter });

describe('an app that changes only its route lines', () => {
  const validated =
    (type: new () => object): RequestHandler =>
    (req, res, next) => {
      req.body = plainToInstance(type, req.body as object);
      void cv
        .validate(req.body, { whitelist: true })
        .then((errors) => (errors.length > 0 ? res.sendStatus(400) : next()));
    };
  const create: RequestHandler = (req, res) => {
    res.status(201).json({ order: req.body, isLine: req.body.lines[0] instanceof LineDto });
  };
  const app = serve((routes) => {
    routes.use(express.json());
    routes.post('/before', validated(OrderDto), create);
    routes.post('/after', binding.body(OrderDto), create);
  });

  test('answers a valid request as before', async () => {
    const order = { email: 'ada@example.com', lines: [{ item_sku: 'A1', other: 1 }], other: 1 };
    const [before, after] = [
      await app.post('/before').send(order),
      await app.post('/after').send(order),
    ];
    expect([after.status, after.body]).toEqual([201, before.body]);
  });

  test('answers an invalid one with a problem', async () => {
    const response = await app.post('/after').send({ email: 'ada', lines: [{ quantity: 0 }] });
    expect([response.status, response.type]).toEqual([400, 'application/problem+json']);
    expect(response.body.errors).toMatchObject([
      { in: 'body', field: 'email', code: 'isEmail', message: 'email must be an email' },
      { field: 'lines[0].item_sku', pointer: '#/lines/0/item_sku', code: 'isString' },
      { field: 'lines[0].quantity', code: 'min', message: 'quantity must not be less than 1' },
    ]);
  });
});

test('the adapter is an option of a controller and of a route too', async () => {
  const app = serve((routes) => {
    routes.post('/controller', createBinding().controller({ adapter }).body(LineDto), echo);
    routes.post('/route', body([LineDto], { adapter }), echo);
  });
  expect(problemsOf(await app.post('/controller').send({}))).toEqual(['item_sku isString']);
  expect(problemsOf(await app.post('/route').send([{}]))).toEqual(['[0].item_sku isString']);
});

describe('text sources', () => {
  class Filter {
    @Field([Integer]) ids?: number[];
    @cv.IsOptional() @cv.IsAlpha() colour?: string;
  }
  class Search {
    @Type(() => Number) @cv.IsInt() page = 1;
    @Field(Integer) @Min(1) size = 10;
    @cv.IsOptional() @cv.IsString() text?: string;
    @Transform(({ value }) => value.split(',')) @cv.IsOptional() @cv.IsArray() tags?: string[];
    @cv.ValidateNested() @Type(() => Filter) filter?: Filter;
  }
  const app = serve((routes) => {
    routes.get('/', binding.query(Search), (req, res) => void res.json(req.query));
    routes.post('/', binding.form(Search), echo);
    routes.get('/:page', binding.params(Search), (req, res) => void res.json(req.params));
  });
  const send = {
    query: (text: string) => app.get(`/?${text}`),
    form: (text: string) => app.post('/').type('form').send(text),
  };

  describe.each(['query', 'form'] as const)('a %s', (source) => {
    test('binds', async () => {
      const response = await send[source]('page=2&size=5&tags=a,b&filter[ids]=7');
      expect(response.body).toEqual({ page: 2, size: 5, tags: ['a', 'b'], filter: { ids: [7] } });
    });

    test('reports the errors of both libraries', async () => {
      const response = await send[source]('page=x&size=0&text=%FF&filter[colour]=1&filter[ids]=y');
      expect(problemsOf(response).sort()).toEqual([
        'filter.colour isAlpha',
        'filter.ids[0] typeMismatch',
        'page isInt',
        'size Min',
        'text typeMismatch',
      ]);
    });
  });

  test('a @Transform that is left on a moved list gets the string that was sent', async () => {
    class Moved {
      @Field([Integer]) @Transform(({ value }) => value.split('|')) ids?: number[];
    }
    const moved = serve((routes) => routes.post('/', binding.form(Moved), echo));
    expect((await moved.post('/').type('form').send('ids=1|2')).body).toEqual({ ids: [1, 2] });
  });

  test('path parameters bind', async () => {
    expect((await app.get('/3')).body).toEqual({ page: 3, size: 10 });
  });
});

describe('onto', () => {
  class Owner {
    @cv.IsString() name!: string;
    @cv.IsOptional() role?: string;
  }
  class Shop {
    @cv.Length(2, 9) title!: string;
    @cv.IsEmail() email!: string;
    @Field(Integer) @Min(1) floors = 1;
    @cv.IsOptional() @cv.ValidateNested() @Type(() => Owner) owner?: Owner;
    @cv.IsOptional() @cv.IsObject() hours?: object;
  }
  const stored = () => ({
    id: 7,
    title: 'Shop',
    email: 'invalid since it was stored',
    floors: 2,
    owner: { id: 8, name: 'Ada', role: 'admin' },
    hours: { mon: 8, tue: 8 },
  });
  const row = stored();
  const middleware = binding.body(Shop, {
    onto: () => row,
    initBinder: (binder) => binder.setDisallowedFields('owner.role'),
  });
  const patch = (json: object) =>
    serve((routes) => routes.patch('/', middleware, echo))
      .patch('/')
      .send(json);

  test('merges their fields into a copy of the stored object', async () => {
    const changes = { id: 0, title: 'New', owner: { name: 'Bo', role: 'x' }, hours: { mon: null } };
    expect((await patch(changes)).body).toEqual({
      ...row,
      title: 'New',
      owner: { ...row.owner, name: 'Bo' },
      hours: { tue: 8 },
    });
    expect(row).toEqual(stored());
  });

  test('checks what was sent, and keeps a blocked value from being cleared', async () => {
    const response = await patch({ email: 'still invalid', floors: 0, owner: null });
    expect(problemsOf(response).sort()).toEqual([
      'email isEmail',
      'floors Min',
      'owner notReplaceable',
    ]);
  });

  class Team {
    @cv.IsOptional() @cv.IsBoolean() open?: boolean;
    @cv.ValidateIf((team: Team) => team.open === true)
    @cv.MaxLength(1, { message: '$value is long' })
    @cv.IsEmail()
    contact?: string;
    @cv.ValidateIf((_, value) => value !== undefined)
    @cv.ValidateNested({ each: true })
    @Type(() => Owner)
    members?: Owner[];
    @Type(() => Number) rank?: number;
  }
  const patchTeam = (json: object, options = {}) => {
    const onto = () => ({ id: 7, contact: 'SECRET' });
    const update = body(Team, { adapter: classValidator(options), onto });
    return serve((routes) => routes.patch('/', update, echo), { includeRejectedValue: true })
      .patch('/')
      .send(json);
  };

  test('never shows a stored value', async () => {
    const response = await patchTeam({ open: true });
    expect(response.body.errors).toMatchObject([
      { code: 'isEmail', message: 'contact must be an email' },
      { code: 'maxLength', message: 'is invalid' },
    ]);
    expect(response.text).not.toContain('SECRET');
    expect((await patchTeam({ open: true, contact: 'ab' })).body.errors[1]).toMatchObject({
      message: 'ab is long',
      rejectedValue: 'ab',
    });
  });

  test('applies the whitelist to what was sent, at every depth', async () => {
    const json = { id: 'i', rank: 1, members: [{ name: 'Ada', admin: true }] };
    expect((await patchTeam(json)).body).toEqual({
      id: 7,
      contact: 'SECRET',
      members: [{ name: 'Ada' }],
    });
    const forbidden = await patchTeam(json, { forbidNonWhitelisted: true });
    expect(problemsOf(forbidden).sort()).toEqual([
      'id whitelistValidation',
      'members[0].admin whitelistValidation',
      'rank whitelistValidation',
    ]);
    expect(forbidden.text).toContain('property id should not exist');
    await patchTeam({ open: false }, { forbidNonWhitelisted: true }).expect(200);
  });

  test('merges into the stored member of a union, and replaces it for another tag', async () => {
    const subTypes = [
      { name: 'owner', value: Owner },
      { name: 'line', value: LineDto },
    ];
    class Note {
      @cv.ValidateNested()
      @Type(() => Object, { discriminator: { property: 'kind', subTypes } })
      about!: object;
    }
    const about = { kind: 'owner', name: 'Ada', role: 'admin' };
    const strict = classValidator({ forbidNonWhitelisted: true });
    const update = body(Note, { adapter: strict, onto: () => ({ about }) });
    const app = serve((routes) => routes.patch('/', update, echo));
    const send = async (sent: object) => (await app.patch('/').send({ about: sent })).body;
    for (const sent of [{ name: 'Bo' }, { kind: 'owner', name: 'Bo' }])
      expect(await send(sent)).toEqual({ about: { ...about, name: 'Bo' } });
    expect(await send({ kind: 'line', item_sku: 'A' })).toEqual({
      about: { sku: 'A', quantity: 1 },
    });
  });

  test('keeps a stored id from the client, also without the whitelist', async () => {
    expect((await patchTeam({ id: 8 }, { whitelist: false })).body.id).toBe(7);
  });
});

describe('messages', () => {
  class Comment {
    @cv.MinLength(20, { message: '$value is too short' }) text!: string;
    @cv.Max(5) stars!: number;
  }
  const messages = { de: { 'max.comment.stars': 'Höchstens {{1}} Sterne' }, en: { secret: 'x' } };
  const app = serve((routes) => routes.post('/', binding.body(Comment), echo), { messages });
  const messagesOf = async (text: string, language: string) => {
    const response = await app.post('/').set('Accept-Language', language).send({ text, stars: 6 });
    return response.body.errors.map(({ message }: { message: string }) => message);
  };

  test.each(['{secret}', '{{field}}', '$t(secret)', '\\{'])(
    'theirs keep %s as it is',
    async (text) => {
      expect(await messagesOf(text, 'en')).toEqual([
        `${text} is too short`,
        'stars must not be greater than 5',
      ]);
    },
  );

  test("the app's come first, and can show a rule's arguments", async () => {
    expect(await messagesOf('a', 'de')).toEqual(['a is too short', 'Höchstens 5 Sterne']);
  });
});

describe('a multipart form', () => {
  class Photo {
    @Field(String) title?: string;
    @Field(UploadedFile) @FileSize({ max: 5 }) file?: UploadedFile;
  }
  class Album {
    @cv.ValidateNested() @Type(() => Photo) cover?: Photo;
    @cv.ValidateNested({ each: true }) @Type(() => LineDto) lines?: LineDto[];
    @cv.Allow() extra?: unknown;
  }
  const post = (name: string, content: string, contentType = 'text/plain') =>
    serve((app) =>
      app.post('/', binding.form(Album), ({ body: { cover, lines } }, res) => {
        res.json({ title: cover?.title, text: cover?.file?.buffer.toString(), lines });
      }),
    )
      .post('/')
      .attach(name, Buffer.from(content), { filename: 'blob', contentType });

  test('brings a file to a moved field beneath one of theirs', async () => {
    expect((await post('cover.file', 'abc')).body).toEqual({ text: 'abc' });
    expect(problemsOf(await post('cover.file', 'abcdef'))).toEqual(['cover.file FileSize']);
  });

  test('has its JSON parts read for their nested classes', async () => {
    const json = 'application/json';
    expect((await post('cover', '{"title":"Sea"}', json)).body).toEqual({ title: 'Sea' });
    expect((await post('lines', '[{"item_sku":"A"}]', json)).body).toEqual({
      lines: [{ sku: 'A', quantity: 1 }],
    });
  });

  test.each([
    ['extra', 'extra'],
    ['extra.deep[]', 'extra'],
    ['cover', 'cover'],
    ['lines[0]', 'lines'],
    ['lines[0].item_sku', 'lines[0].item_sku'],
  ])('is refused for a file in %s, which is one of their fields', async (name, field) => {
    expect(problemsOf(await post(name, 'abc'))).toEqual([`${field} typeMismatch`]);
  });
});

test.each(['headers', 'cookies'] as const)(
  'forbidNonWhitelisted leaves alone the %s that others add',
  async (part) => {
    class Session {
      @cv.Length(2) sid!: string;
    }
    const strict = createBinding({ adapter: classValidator({ forbidNonWhitelisted: true }) });
    const get = (sid: string) =>
      serve((app) =>
        app.get('/', strict[part](Session), (req, res) => void res.json(bound(req, Session))),
      )
        .get('/')
        .set({ sid, Cookie: `sid=${sid}; _ga=1` });
    expect((await get('ab')).body).toEqual({ sid: 'ab' });
    expect(problemsOf(await get('a'))).toEqual(['sid isLength']);
  },
);

describe('their fields are found', () => {
  const send = (part: 'headers' | 'cookies' | 'query', type: new () => object, url = '/') =>
    serve((app) =>
      app.get('/', binding[part](type), (req, res) => void res.json(bound(req, type))),
    ).get(url);

  test('among the headers, in any letter case', async () => {
    class Caller {
      @Expose({ name: 'X-Tenant' }) @cv.IsString() tenant!: string;
      @cv.IsOptional() @cv.Length(2) Token?: string;
    }
    const response = await send('headers', Caller).set({ 'x-tenant': 'a', token: 'bc' });
    expect(response.body).toEqual({ tenant: 'a', Token: 'bc' });
  });

  test('in a query, by a name with a dot or with the braces that axios adds', async () => {
    class Search {
      @Expose({ name: 'page.size' }) @Type(() => Number) @cv.IsInt() size!: number;
      @cv.IsArray() tags!: string[];
    }
    const response = await send('query', Search, '/?page.size=3&tags{}=["a"]');
    expect(response.body).toEqual({ size: 3, tags: ['a'] });
  });

  test('in a cookie that res.cookie() has written as JSON', async () => {
    class Visit {
      @cv.IsArray() seen!: string[];
    }
    const response = await send('cookies', Visit).set('Cookie', 'seen=j%3A%5B%22a%22%5D');
    expect(response.body).toEqual({ seen: ['a'] });
  });
});

test('a field of theirs whose name begins with an underscore is no marker', async () => {
  class Row {
    @cv.IsString() _method!: string;
    @cv.IsOptional() @cv.IsBoolean() open?: boolean;
  }
  const post = (text: string) =>
    serve((app) => app.post('/', binding.form(Row), echo))
      .post('/')
      .type('form')
      .send(text);
  expect((await post('_method=post')).body).toEqual({ _method: 'post' });
  expect(problemsOf(await post('_method=post&_open=on'))).toEqual(['_open unknownField']);
});
