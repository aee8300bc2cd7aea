import {
  bind,
  body,
  bound,
  compile,
  DataBinder,
  Default,
  dtoOf,
  Each,
  Email,
  enumOf,
  Field,
  FieldsMatch,
  form,
  getBindingResult,
  group,
  GroupSequence,
  headers,
  Integer,
  Json,
  mapOf,
  Min,
  NotBlank,
  NotNull,
  nullable,
  omitOf,
  oneOf,
  optional,
  partialOf,
  pickOf,
  required,
  Size,
  toJsonSchema,
  validateSync,
  Validator,
} from 'express-databinder';
import { describe, expect, test } from 'vitest';
import { echo, problemsOf, serve } from '../support/http';
import { captureWarnings, errorsOf } from '../support/results';

const Product = dtoOf('Product', {
  name: required(String, NotBlank(), Size({ min: 2, max: 80 })),
  unitPrice: required(Number, Min(0), { name: 'unit_price' }),
  stock: optional(Integer, Min(0), { default: 0 }),
  note: optional(nullable(String)),
  tags: [String],
});
const lamp = { name: 'Lamp', unit_price: '20', tags: [] };

describe('a class from dtoOf', () => {
  test('has its name, and binds to its own instances without a warning', () => {
    const warnings = captureWarnings();
    const product = compile(Product).bindSync(lamp).orThrow();
    expect(Product.name).toBe('Product');
    expect(Object.getPrototypeOf(product)).toBe(Product.prototype);
    expect(product).toEqual({ name: 'Lamp', unitPrice: 20, stock: 0, tags: [] });
    expect(warnings).toEqual([]);
  });

  test('gives every instance the same properties in the same order', () => {
    const keys = ['name', 'unitPrice', 'stock', 'note', 'tags'];
    expect(Object.keys(new Product())).toEqual(keys);
    for (const input of [{}, lamp, { note: null, ...lamp }]) {
      expect(Object.keys(compile(Product).bindSync(input).getTarget())).toEqual(keys);
    }
    expect(Object.keys(new Product())).toEqual(keys);
  });

  test.each([{}, { name: null, unit_price: '', tags: null }])(
    'reports only required for the missing fields of %j',
    (input) => {
      expect(errorsOf(compile(Product).bindSync(input))).toEqual([
        'name required',
        'unitPrice required',
        'tags required',
      ]);
    },
  );

  test('has the errors, codes and schema of the same class with decorators', () => {
    const Decorated = (() => {
      class Product {
        @Field(String, { required: true }) @NotBlank() @Size({ min: 2, max: 80 }) name!: string;
        @Field(Number, { required: true, name: 'unit_price' }) @Min(0) unitPrice!: number;
        @Field(Integer) @Min(0) stock = 0;
        @Field(nullable(String)) note?: string | null;
        @Field([String], { required: true }) tags!: string[];
      }
      return Object.defineProperty(Product, 'name', { value: 'Product' });
    })();
    const input = { name: '', unit_price: -1, stock: 1.5, tags: [7] };
    const result = compile(Product).bindSync(input);
    expect(errorsOf(result)).toEqual([
      'name NotBlank',
      'name Size',
      'unitPrice Min',
      'stock typeMismatch',
      'tags[0] typeMismatch',
    ]);
    expect(result.getAllErrors()).toEqual(compile(Decorated).bindSync(input).getAllErrors());
    expect(toJsonSchema(Product)).toEqual(toJsonSchema(Decorated));
  });

  test('takes class rules and a group sequence', () => {
    const Later = group('Later');
    const SignUp = dtoOf(
      'SignUp',
      { password: required(String, Size({ min: 8, groups: [Later] })), again: String },
      FieldsMatch('password', 'again'),
      GroupSequence([Default, Later]),
    );
    const errors = (again: string) => errorsOf(compile(SignUp).bindSync({ password: 'x', again }));
    expect([errors('y'), errors('x')]).toEqual([['again FieldsMatch'], ['password Size']]);
  });

  test('can be extended with fields and methods', () => {
    class Offer extends Product {
      @Field(Integer) @Min(1) percent = 10;
      saving() {
        return (this.unitPrice * this.percent) / 100;
      }
    }
    const offers = compile(Offer);
    expect(offers.bindSync(lamp).orThrow().saving()).toBe(2);
    expect(offers.bindSync(lamp).orThrow().stock).toBe(0);
    expect(errorsOf(offers.bindSync({ ...lamp, stock: -1, percent: 0 }))).toEqual([
      'stock Min',
      'percent Min',
    ]);
  });

  test('can be derived from', () => {
    const patch = compile(partialOf(Product)).bindSync({ note: null }).orThrow();
    expect(Object.entries(patch)).toEqual([['note', null]]);
    expect(errorsOf(compile(pickOf(Product, ['name'])).bindSync({}))).toEqual(['name required']);
    const rest = compile(omitOf(Product, ['name', 'tags']));
    expect(rest.bindSync(lamp).orThrow()).toEqual({ unitPrice: 20, stock: 0 });
  });

  test('works with validators, field lists and existing objects', () => {
    const free = Validator.forType(Product, ({ unitPrice }, errors) => {
      if (unitPrice === 0) errors.rejectValue('unitPrice', 'free');
    });
    const result = compile(Product, {
      validators: [free],
      initBinder: (binder) => binder.setDisallowedFields('stock'),
    }).bindSync({ ...lamp, unit_price: 0, stock: 5 });
    expect([errorsOf(result), result.getTarget().stock]).toEqual([['unitPrice free'], 0]);
    const stored = Object.assign(new Product(), { name: 'Lamp', unitPrice: -1, tags: [] });
    expect(errorsOf(validateSync(stored))).toEqual(['unitPrice Min']);
  });

  test('can hold itself', () => {
    const Tree: new () => object = dtoOf('Tree', {
      id: Integer,
      children: optional([() => Tree], { default: [] }),
    });
    const result = compile(Tree).bindSync({ id: 1, children: [{ id: 2, children: [{}] }] });
    expect(errorsOf(result)).toEqual(['children[0].children[0].id required']);
  });

  test('takes any string as a property name', () => {
    const odd = '"]; throw 1; // \n';
    const binder = compile({ [odd]: optional(String, { default: odd }), valueOf: Integer });
    expect({ ...binder.bindSync({ valueOf: 1 }).orThrow() }).toEqual({ [odd]: odd, valueOf: 1 });
    expect(errorsOf(binder.bindSync({}))).toEqual(['valueOf required']);
  });
});

describe('a default', () => {
  const Place = dtoOf('Place', { city: String, lines: optional([String], { default: [] }) });

  test('is copied for each instance, at every depth', () => {
    const binder = compile({
      grid: optional([[Integer]], { default: [[1]] }),
      since: optional(mapOf(Date), { default: { first: new Date(0) } }),
      extra: optional(Json, { default: { list: [] } }),
      place: optional(Place, { default: Object.assign(new Place(), { city: 'Oslo' }) }),
    });
    const first = binder.bindSync({}).orThrow();
    first.grid[0]!.push(2);
    first.since.first!.setTime(5);
    (first.extra as { list: number[] }).list.push(1);
    first.place.lines.push('Storgata 1');
    expect(binder.bindSync({}).orThrow()).toEqual({
      grid: [[1]],
      since: { first: new Date(0) },
      extra: { list: [] },
      place: { city: 'Oslo', lines: [] },
    });
  });

  test('becomes an instance where it is an object literal for a DTO, and is validated', () => {
    const Stop = dtoOf('Stop', { minutes: required(Integer, Min(1)) });
    const result = compile({ stops: optional([Stop], { default: [{ minutes: 0 }] }) }).bindSync({});
    expect(result.getTarget().stops![0]).toBeInstanceOf(Stop);
    expect(errorsOf(result)).toEqual(['stops[0].minutes Min']);
  });

  test('is made anew by a function', () => {
    let next = 0;
    const binder = compile({ id: optional(Integer, { default: () => next++ }) });
    const { id } = binder.bindSync({}).orThrow();
    expect(binder.bindSync({}).orThrow().id).toBe(id + 1);
  });
});

describe('a bare object of fields', () => {
  test('binds every part of a request, with all errors in one response', async () => {
    const tenant = { name: required(String, { name: 'X-Tenant' }) };
    const parts = bind({
      params: { id: Integer },
      query: { page: optional(Integer, Min(1), { default: 1 }) },
      headers: tenant,
      body: { to: required([String], Each(Email())) },
    });
    const client = serve((app) =>
      app.post('/:id', parts, (req, res) => {
        res.json([req.params.id, req.query.page, bound(req, tenant).name, req.body.to]);
      }),
    );
    const good = await client.post('/7').set('x-tenant', 'acme').send({ to: [] });
    expect(good.body).toEqual([7, 1, 'acme', []]);
    expect(problemsOf(await client.post('/x?page=0').send({ to: ['ada'] }))).toEqual([
      'id typeMismatch',
      'page Min',
      'X-Tenant required',
      'to[0] Email',
    ]);
  });

  test('binds a form, with nested objects', async () => {
    const fields = { address: { zip: Integer }, lines: [{ quantity: Integer }] } as const;
    const client = serve((app) => app.post('/', form(fields), echo));
    const response = await client.post('/').send('address.zip=150&lines[0].quantity=2');
    expect(response.body).toEqual({ address: { zip: 150 }, lines: [{ quantity: 2 }] });
  });

  test('names its result in getBindingResult, where a copy of it is an error', async () => {
    const fields = { id: Integer };
    const client = serve((app) => {
      app.post('/', body(fields, { onError: 'continue' }), (req, res) => {
        res.json(errorsOf(getBindingResult(req, fields)));
      });
      app.get('/', headers(fields), (req, res) => void res.json(bound(req, { ...fields })));
    });
    expect((await client.post('/').send({})).body).toEqual(['id required']);
    expect((await client.get('/').set('id', '1')).body.passedOn).toMatch(/Pass the same object/);
  });

  test('is a type in maps, unions and @Field', () => {
    class Drawing {
      @Field({ name: String }) author?: { name: string };
      @Field(mapOf(oneOf('kind', { dot: { x: Integer }, text: { value: String } }))) parts?: object;
    }
    const result = compile(Drawing).bindSync({ author: {}, parts: { a: { kind: 'dot' } } });
    expect(errorsOf(result)).toEqual(['author.name required', 'parts[a].x required']);
  });

  test('has a JSON Schema', () => {
    expect(toJsonSchema({ id: Boolean, all: optional(Boolean, { default: false }) })).toMatchObject(
      {
        properties: { id: { type: 'boolean' }, all: { default: false } },
        required: ['id'],
      },
    );
  });

  test('is a type to a DataBinder', () => {
    const binder = new DataBinder({ id: Integer, product: () => Product, tags: [String] });
    binder.bind({ id: '7', product: lamp });
    expect(errorsOf(binder.validateSync())).toEqual(['tags required']);
    expect(binder.getTarget().id).toBe(7);
  });

  test('is told from an existing object that holds functions or classes', () => {
    for (const target of [{ close() {} }, { type: String, label: 'Name' }, {}]) {
      expect(new DataBinder(target).getTarget()).toBe(target);
    }
    const registry = { product: Product };
    const validators = [{ supports: () => true, validate() {} }];
    expect(validateSync(registry, { validators }).getTarget()).toBe(registry);
  });
});

describe('a mistake that no compiler has caught', () => {
  type Untyped = (...args: unknown[]) => never;
  const [dto, must, may] = [dtoOf, required, optional] as unknown as [Untyped, Untyped, Untyped];
  const withField = (field: unknown) => compile(dto('Order', { id: field }));

  test.each([
    ['a missing name', () => dto({ id: Integer }), /dtoOf needs a name/],
    ['an undefined type', () => withField(undefined), /Order\.id: the type is undefined/],
    ['an undefined type in required', () => withField(must(undefined)), /type is undefined/],
    ['a string for a type', () => withField('integer'), /Order\.id: this is not a type/],
    ['an enum for a type', () => withField({ A: 'a' }), /enumOf/],
    ['a constraint for a type', () => withField(NotNull()), /Order\.id: .*required\(String, /],
    ['a constraint for a type in required', () => withField(must(Min(1))), /required\(String, /],
    ['required without a call', () => withField(required), /Order\.id: /],
    ['an optional element', () => withField([optional(String)]), /declare a field of an object/],
    ['a constraint that is not called', () => must(String, NotBlank), /have been called/],
    ['a predicate', () => must(String, (value: string) => value !== ''), /have been called/],
    ['a constraint on the wrong type', () => withField(must(Integer, Email())), /checks string/],
    ['an unknown option', () => may(Integer, { defualt: 1 }), /no option "defualt".*default/],
    ['two objects of options', () => may(Integer, {}, {}), /one object of options/],
    ['the option required', () => may(Integer, { required: true }), /no option "required"/],
    ['a default of a required field', () => must(Integer, { default: 1 }), /Write optional/],
    ['a default that cannot be copied', () => may(Json, { default: new Map() }), /default: \(\)/],
    ['options for a class rule', () => dto('Order', {}, { strict: true }), /takes decorators/],
    ['a field decorator for a class rule', () => dto('Order', {}, Field(String)), /on the class/],
    ['a class rule on a field', () => withField(must(String, GroupSequence([Default]))), /field/],
  ])('throws for %s', (_, declare, message) => {
    expect(declare).toThrow(message);
  });

  test('throws for a property that cannot be bound', () => {
    expect(() => compile({ ['__proto__']: enumOf(['a']) })).toThrow(/cannot be bound/);
  });
});
