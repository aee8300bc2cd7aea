import {
  type AdviceOptions,
  bind,
  body,
  compile,
  createBinding,
  defineConstraint,
  Each,
  Email,
  Field,
  FieldsMatch,
  type FieldType,
  form,
  group,
  Integer,
  mapOf,
  Min,
  NotBlank,
  NotNull,
  nullable,
  oneOf,
  partialOf,
  Pattern,
  pickOf,
  query,
  Size,
  UUID,
} from 'express-databinder';
import { describe, expect, it, vi } from 'vitest';
import { dto } from '../support/dto';
import { echo, problemsOf, serve } from '../support/http';
import { errorsOf } from '../support/results';
import { Team } from './pitfalls-team';

class Line {
  @Field(Integer) @Min(1) qty!: number;
}

const post = (type: FieldType, json?: string | object, options?: AdviceOptions) =>
  serve((app) => app.post('/', body(type), echo), options)
    .post('/')
    .type('json')
    .send(json);
const get = (type: FieldType, search: string) =>
  serve((app) => app.get('/', query(type), (req, res) => void res.json(req.query))).get(
    `/?${search}`,
  );

describe('conversion', () => {
  it('reads false as false, and refuses a word that is no boolean', async () => {
    const type = dto({ archived: Boolean });
    expect((await get(type, 'archived=false')).body).toEqual({ archived: false });
    expect(problemsOf(await get(type, 'archived=maybe'))).toEqual(['archived typeMismatch']);
  });

  it('never turns an object into text', async () => {
    expect(problemsOf(await post(dto({ name: String }), { name: { a: 1 } }))).toEqual([
      'name typeMismatch',
    ]);
  });

  it('takes an empty control for a missing number, not for 0', async () => {
    const type = dto({ price: { type: Integer, rules: [NotNull()] } });
    const client = serve((app) => app.post('/', form(type), echo));
    expect(problemsOf(await client.post('/').send('price='))).toEqual(['price NotNull']);
  });

  it('does not roll 30 February over into March', async () => {
    expect(problemsOf(await post(dto({ due: Date }), { due: '2030-02-30' }))).toEqual([
      'due typeMismatch',
    ]);
  });

  it('makes a list of a key that is sent once', async () => {
    expect((await get(dto({ ids: [Integer] }), 'ids=7')).body).toEqual({ ids: [7] });
  });

  it('reports every type error together with the broken rules', async () => {
    const type = dto({ qty: Integer, due: Date, sku: { type: String, rules: [NotBlank()] } });
    expect(problemsOf(await post(type, { qty: 'x', due: 'y', sku: '' }))).toEqual([
      'qty typeMismatch',
      'due typeMismatch',
      'sku NotBlank',
    ]);
  });

  it('refuses an unsafe integer, and binds its text exactly to a BigInt', async () => {
    expect(problemsOf(await post(dto({ id: Integer }), '{"id":9007199254740993}'))).toEqual([
      'id typeMismatch',
    ]);
    expect(
      compile(dto({ id: BigInt }))
        .bindSync({ id: '9007199254740993' })
        .orThrow().id,
    ).toBe(9007199254740993n);
  });

  it('hands the handler a number from the query', async () => {
    expect((await get(dto({ page: Integer }), 'page=2')).body).toEqual({ page: 2 });
  });

  it('reads 25 repeated keys and a bracketed one', async () => {
    const ids = Array.from({ length: 25 }, (_, index) => index);
    const type = dto({ ids: [Integer], range: dto({ min: Integer }) });
    const response = await get(type, `${ids.map((id) => `ids=${id}`).join('&')}&range[min]=1`);
    expect(response.body).toEqual({ ids, range: { min: 1 } });
  });
});

describe('null and absence', () => {
  class Article {
    @Field(String) title?: string;
    @Field(nullable(String)) note?: string | null;
    @Field(String) status = 'draft';
  }

  it('lets a partial update set null only where that is declared', async () => {
    expect(problemsOf(await post(partialOf(Article), { title: null }))).toEqual(['title NotNull']);
    expect((await post(partialOf(Article), { note: null })).body).toEqual({ note: null });
  });

  it('gives a partial update no key but those sent', () => {
    expect(Object.keys(compile(partialOf(Article)).bindSync({ title: 'New' }).orThrow())).toEqual([
      'title',
    ]);
  });

  it('tells a null from a missing key', async () => {
    const type = dto({ folderId: { type: nullable(Integer), required: true } });
    expect((await post(type, { folderId: null })).body).toEqual({ folderId: null });
    expect(problemsOf(await post(type, {}))).toEqual(['folderId required']);
  });
});

describe('nesting', () => {
  it('refuses a list for a nested object', async () => {
    expect(problemsOf(await post(dto({ shipTo: dto({ city: String }) }), { shipTo: [] }))).toEqual([
      'shipTo typeMismatch',
    ]);
  });

  it('throws at set-up for a list with no element type, and names the fix', () => {
    class Order {
      @NotNull() lines!: Line[];
    }
    expect(() => body(Order)).toThrow(/Order\.lines.*@Field\(\[/);
  });

  it('validates each element of a root list', async () => {
    expect(problemsOf(await post([Line], [{ qty: 1 }, { qty: 0 }]))).toEqual(['[1].qty Min']);
  });

  it('names the element of a list that breaks a rule', async () => {
    const type = dto({ cc: { type: [String], rules: [Each(Email())] } });
    expect(problemsOf(await post(type, { cc: ['a@example.com', 'x'] }))).toEqual(['cc[1] Email']);
  });

  it('escapes a map key in the pointer', async () => {
    const response = await post(dto({ bySku: mapOf(Line) }), { bySku: { 'a/b': { qty: 0 } } });
    expect(response.body.errors).toMatchObject([{ pointer: '#/bySku/a~1b/qty', code: 'Min' }]);
  });

  it('lists the tags of a union in one error', async () => {
    const type = dto({ method: oneOf('kind', { card: Line, bank: dto({ iban: String }) }) });
    expect((await post(type, { method: { kind: 'cash' } })).body.errors).toMatchObject([
      { field: 'method.kind', code: 'typeMismatch', message: 'must be one of: card, bank' },
    ]);
  });

  it('binds classes in two files that import each other', async () => {
    expect(problemsOf(await post(Team, { members: [{}] }))).toEqual(['members[0].name NotBlank']);
  });
});

describe('rules', () => {
  class User {
    @NotBlank() name: string = '';
    @Field(String) role?: string;
  }

  it("keeps the parent's rule when a subclass adds one", async () => {
    class Admin extends User {
      @Size({ max: 5 }) override name: string = '';
    }
    expect(problemsOf(await post(Admin, { name: ' ' }))).toEqual(['name NotBlank']);
  });

  it('keeps the rules of picked fields, and binds no others', () => {
    const result = compile(pickOf(User, ['name'])).bindSync({ name: '', role: 'x' });
    expect(errorsOf(result)).toEqual(['name NotBlank']);
    expect(Object.values(result.getTarget())).toEqual(['']);
  });

  it('leaves out a rule of a group that was not asked for', async () => {
    const type = dto({ name: { type: String, rules: [NotBlank({ groups: [group('Create')] })] } });
    expect((await post(type, { name: '' })).body).toEqual({ name: '' });
  });

  it('does not look up a value that is malformed', async () => {
    const lookUp = vi.fn(() => true);
    const Known = defineConstraint({ name: 'Known', isValid: async () => lookUp() });
    const type = dto({ ownerId: { type: String, rules: [Known(), UUID()] } });
    expect(problemsOf(await post(type, { ownerId: 'x' }))).toEqual(['ownerId UUID']);
    expect(lookUp).not.toHaveBeenCalled();
  });

  it('gives two apps their own services for one class', async () => {
    class InStore {
      constructor(readonly store: string[]) {}
      isValid(sku: string) {
        return this.store.includes(sku);
      }
    }
    const Stocked = defineConstraint({ name: 'Stocked', validatedBy: InStore });
    const type = dto({ sku: { type: String, rules: [Stocked()] } });
    const clients = [['a'], ['b']].map((store) =>
      serve((app) =>
        app.post('/', createBinding({ resolve: () => new InStore(store) }).body(type), echo),
      ),
    );
    const responses = await Promise.all(
      clients.map((client) => client.post('/').send({ sku: 'a' })),
    );
    expect(responses.map(problemsOf)).toEqual([[], ['sku Stocked']]);
  });

  it('runs a class-level rule although another field is missing', async () => {
    @FieldsMatch('password', 'again')
    class SignUp {
      @NotBlank() name!: string;
      @Field(String) password?: string;
      @Field(String) again?: string;
    }
    expect(problemsOf(await post(SignUp, { password: 'a', again: 'b' }))).toEqual([
      'name NotBlank',
      'again FieldsMatch',
    ]);
  });
});

describe('the request and the response', () => {
  const Named = dto({ name: String });

  it('names a field as the client does', async () => {
    const type = dto({ firstName: { type: String, name: 'first_name' } });
    expect(problemsOf(await post(type, { first_name: 1 }))).toEqual(['first_name typeMismatch']);
  });

  it.each(['problem', 'spring'] as const)(
    'keeps a password out of the %s format',
    async (format) => {
      const type = dto({ password: { type: String, rules: [Size({ min: 8 })] } });
      const response = await post(type, { password: 'abc' }, { format });
      expect(problemsOf(response)).toEqual(['password Size']);
      expect(response.text).not.toContain('abc');
    },
  );

  it.each(['{', '{"secret":hunter2}'])(
    'answers the body %s in the usual shape, quoting none of it',
    async (text) => {
      const response = await post(Named, text);
      expect(response.type).toBe('application/problem+json');
      expect(response.body).toEqual({
        type: 'about:blank',
        title: 'Bad Request',
        status: 400,
        instance: '/',
        detail: 'The request has 1 error.',
        errors: [
          { in: 'body', code: 'malformedBody', message: 'The request body is not valid JSON.' },
        ],
      });
    },
  );

  it('does not take a missing or mislabelled body for an empty object', async () => {
    const missing = await post(Named);
    const mislabelled = await post(Named, '{}').type('text/plain');
    expect([missing.status, problemsOf(missing)]).toEqual([400, ['missingBody']]);
    expect([mislabelled.status, problemsOf(mislabelled)]).toEqual([415, ['unsupportedMediaType']]);
  });

  it('binds no undeclared key', async () => {
    expect((await post(Named, { name: 'a', role: 'admin' })).body).toEqual({ name: 'a' });
  });

  it('rejects unknown keys of the body and not those of the query', async () => {
    const route = bind({ query: dto({ page: Integer }), body: Named }, { unknownFields: 'reject' });
    const response = await serve((app) => app.post('/', route))
      .post('/?utm_source=x')
      .send({ nmae: 'a' });
    expect(problemsOf(response)).toEqual(['nmae unknownField']);
  });
});

describe('messages', () => {
  const messageOf = async (rule: unknown, email: string, options?: AdviceOptions) => {
    const route = body(dto({ email: { type: String, rules: [rule] } }), { objectName: 'user' });
    const response = await serve((app) => app.post('/', route), options)
      .post('/')
      .send({ email });
    return response.body.errors[0].message;
  };

  it('keeps a message with a colon whole', async () => {
    expect(await messageOf(Pattern(/\d+/, { message: 'Format:hh' }), 'x')).toBe('Format:hh');
  });

  it('never takes a branch of nested texts for a text', async () => {
    const messages = { en: { Size: { user: { name: 'about the name' } } } };
    expect(await messageOf(Size({ min: 3 }), 'x', { messages })).toBe(
      'must have at least 3 characters',
    );
  });

  it.each(['{{max}}', '{max}', '$t(x)', '01/02 & <b>', "$& $' $1"])(
    'shows the value %s as it was sent',
    async (sent) => {
      const text = 'not {{validatedValue}}';
      expect(await messageOf(Size({ max: 1, message: text }), sent)).toBe(`not ${sent}`);
      expect(
        await messageOf(Size({ max: 1 }), sent, { messages: { en: { Size: text, x: 'no' } } }),
      ).toBe(`not ${sent}`);
    },
  );

  it("lets no attribute named like one of i18next's options change the language or the key", async () => {
    const Odd = defineConstraint({
      name: 'Odd',
      defaults: { lng: 'de', ns: 'other', count: 2 },
      isValid: () => false,
    });
    const messages = { en: { Odd: '{{lng}} {{ns}} {{count}}' }, de: { Odd: 'deutsch' } };
    expect(await messageOf(Odd(), 'x', { messages })).toBe('de other 2');
  });

  it.each([
    [undefined, 'pt-BR'],
    [['pt', 'en'], 'pt'],
  ])('serves a Brazilian the Portuguese text, with the languages %j', async (languages, served) => {
    const messages = { pt: { Min: 'pouco' }, en: { Min: 'little' } };
    const response = await post(Line, { qty: 0 }, { messages, languages }).set(
      'Accept-Language',
      'pt-BR,en;q=0.5',
    );
    expect(response.body.errors[0].message).toBe('pouco');
    expect(response.headers).toMatchObject({ 'content-language': served, vary: 'Accept-Language' });
  });
});

describe('scale', () => {
  it('never touches the other declared classes', () => {
    let touches = 0;
    for (let index = 0; index < 500; index++) {
      const count = <T>(value: T) => (touches++, value);
      const other = dto({ line: () => count(Line) });
      Object.defineProperty(other, 'name', { get: () => count('Other') });
      Object.defineProperty(other, Symbol.hasInstance, { value: () => count(false) });
    }
    touches = 0;
    const lines = compile([Line]).bindSync(Array.from({ length: 500 }, () => ({ qty: 1 })));
    expect([lines.orThrow().length, touches]).toEqual([500, 0]);
  });

  it('stops checking 20,000 bad lines at the error limit', async () => {
    const isValid = vi.fn(() => false);
    const type = dto({
      qty: { type: Integer, rules: [defineConstraint({ name: 'Never', isValid })()] },
    });
    const response = await post([type], Array(20_000).fill({ qty: 0 }));
    expect(response.body).toMatchObject({
      truncated: true,
      detail: 'The request has more than 100 errors.',
    });
    expect(response.body.errors).toHaveLength(100);
    expect(isValid).toHaveBeenCalledTimes(101);
  });

  it('stops binding 20,000 bad lines at the error limit', () => {
    const visited = new Set<number>();
    const lines = Array.from({ length: 20_000 }, (_, index) => ({
      get qty() {
        visited.add(index);
        return 'x';
      },
    }));
    const result = compile([Line]).bindSync(lines);
    expect([result.getErrorCount(), result.isTruncated(), visited.size]).toEqual([100, true, 101]);
  });
});
