import {
  anyOf,
  AssertTrue,
  bind,
  compile,
  createBinding,
  DataBinder,
  dtoOf,
  enumOf,
  Field,
  FieldsMatch,
  type FieldType,
  Integer,
  intersectionOf,
  Json,
  mapOf,
  Min,
  NotBlank,
  oneOf,
  optional,
  partialOf,
  pickOf,
  required,
  serialize,
  toJsonSchema,
  UploadedFile,
  Validator,
} from 'express-databinder';
import { describe, expect, it, vi } from 'vitest';
import { update } from '../middleware/onto/support';
import { documentOf, schemasOf } from '../support/documents';
import { echo, postJson, problemsOf, serve } from '../support/http';
import { errorsOf } from '../support/results';
import { BODIES, sendThrough } from '../support/sources';

const snake = { naming: 'snake_case' } as const;

class Address {
  @NotBlank() postCode!: string;
}
class Person {
  @NotBlank() firstName!: string;
  @Field(Integer, { name: 'AGE' }) ageInYears?: number;
  @Field(Boolean) isAdmin?: boolean;
  @Field([Address]) pastAddresses?: Address[];
}
const person = { firstName: 'Ada', ageInYears: 36, pastAddresses: [{ postCode: '0150' }] };
const wire = { first_name: 'Ada', AGE: 36, past_addresses: [{ post_code: '0150' }] };

function expectRoundTrip(type: FieldType, value: unknown, json: unknown) {
  expect(serialize(type, value, snake)).toEqual(json);
  const binder = compile(type, { ...snake, unknownFields: 'reject' });
  expect(binder.bindSync(json).orThrow()).toEqual(value);
}

describe('names', () => {
  it.each([
    ['userID', 'user_id', 'user-id'],
    ['HTMLBody', 'html_body', 'html-body'],
    ['line2', 'line2', 'line2'],
    ['line2Text', 'line2_text', 'line2-text'],
    ['userIDs', 'user_ids', 'user-ids'],
    ['imageURLsByHost', 'image_urls_by_host', 'image-urls-by-host'],
    ['APIUser', 'api_user', 'api-user'],
    ['created_at', 'created_at', 'created-at'],
    ['_id', '_id', '_id'],
    ['blåBær', 'blå_bær', 'blå-bær'],
  ])('%s gives %s and %s', (property, inSnake, inKebab) => {
    const write = (naming: 'snake_case' | 'kebab-case') =>
      serialize({ [property]: Integer }, { [property]: 1 }, { naming });
    expect(write('snake_case')).toEqual({ [inSnake]: 1 });
    expect(write('kebab-case')).toEqual({ [inKebab]: 1 });
  });

  it('come from a function, which no request calls', () => {
    const naming = vi.fn((property: string) => property.toUpperCase());
    const binder = compile(Address, { naming });
    naming.mockClear();
    expect(binder.bindSync({ POSTCODE: '0150' }).orThrow()).toEqual({ postCode: '0150' });
    expect(naming).not.toHaveBeenCalled();
  });

  it("cover a field with only a constraint, and give way to a field's own name", () => {
    expectRoundTrip(Person, person, wire);
    const type = { firstName: required(String, { name: 'firstName' }) };
    expectRoundTrip(type, { firstName: 'Ada' }, { firstName: 'Ada' });
  });

  it.each([
    ['a subclass', class extends Address {}],
    ['dtoOf', dtoOf('Address', { postCode: String })],
    ['partialOf', partialOf(Address)],
    ['pickOf', pickOf(Address, ['postCode'])],
    ['intersectionOf', intersectionOf(Address, partialOf(Person))],
    ['anyOf', anyOf(String, Address)],
  ])('hold in %s', (_, type) => {
    expectRoundTrip(type, { postCode: '0150' }, { post_code: '0150' });
  });

  it('keep the own name that either class of an intersection gives', () => {
    const Named = dtoOf('Named', { postCode: required(String, { name: 'postCode' }) });
    for (const type of [intersectionOf(Address, Named), intersectionOf(Named, Address)])
      expectRoundTrip(type, { postCode: '0150' }, { postCode: '0150' });
  });

  it('cover a getter that is written', () => {
    class Named {
      @Field(String) get fullName() {
        return 'Ada L';
      }
    }
    expect(serialize(Named, {}, snake)).toEqual({ full_name: 'Ada L' });
  });

  it('leave alone the keys of a map and of Json, and enum values', () => {
    expectRoundTrip(
      { byCity: mapOf(Address), extraData: Json, sortOrder: enumOf(['newestFirst']) },
      { byCity: { newYork: { postCode: '1' } }, extraData: { aB: 1 }, sortOrder: 'newestFirst' },
      {
        by_city: { newYork: { post_code: '1' } },
        extra_data: { aB: 1 },
        sort_order: 'newestFirst',
      },
    );
  });

  it('do not change what another binder of the class takes', () => {
    expect(compile(Person, snake).bindSync(wire).orThrow()).toEqual(person);
    expect(errorsOf(compile(Address).bindSync({ postCode: '0150' }))).toEqual([]);
    expect(serialize(Address, { postCode: '0150' })).toEqual({ postCode: '0150' });
  });
});

describe('the tag of a oneOf', () => {
  const Card = dtoOf('Card', { paymentType: String, cardNumber: String });
  const card = { paymentType: 'giftCard', cardNumber: '42' };

  it("is used as written, and a member's field of that name is not renamed", () => {
    const type = oneOf('paymentType', { giftCard: Card });
    expectRoundTrip(type, card, { paymentType: 'giftCard', card_number: '42' });
    expectRoundTrip(Card, card, { payment_type: 'giftCard', card_number: '42' });
  });

  it('may be the wire name that a field gets', async () => {
    const type = oneOf('payment_type', { giftCard: Card });
    expectRoundTrip(type, card, { payment_type: 'giftCard', card_number: '42' });
    const { value } = await update(type, card, { card_number: '7' }, snake);
    expect(value).toEqual({ ...card, cardNumber: '7' });
  });

  it('keeps its name in errors and schemas', async () => {
    const Checked = dtoOf('Checked', { paymentType: required(String, NotBlank()) });
    const type = oneOf('paymentType', { ' ': Checked });
    expect(problemsOf(await postJson(type, { paymentType: ' ' }, snake))).toEqual([
      'paymentType NotBlank',
    ]);
    expect(JSON.stringify(schemasOf(type, snake))).not.toContain('payment_type');
  });
});

describe('sources', () => {
  it.each([...BODIES, 'query'] as const)('renames in %s', async (source) => {
    const { value } = await sendThrough(source, Address, { post_code: '0150' }, snake);
    expect(value).toEqual({ postCode: '0150' });
  });

  it.each(['params', 'headers', 'cookies'] as const)('leaves %s alone', async (source) => {
    const { value } = await sendThrough(source, Address, { postCode: '0150' }, snake);
    expect(value).toEqual({ postCode: '0150' });
  });

  it('renames nested keys, markers, JSON text and files of a form', async () => {
    const type = { homeAddress: Address, workAddress: Address, isAdmin: Boolean };
    const { form } = createBinding(snake);
    const response = await serve((app) =>
      app.post('/', form({ ...type, passportScan: UploadedFile }), (req, res) => {
        res.json({ ...req.body, passportScan: req.body.passportScan.size });
      }),
    )
      .post('/')
      .field({ 'home_address.post_code': '1', work_address: '{"post_code":"2"}', _is_admin: 'on' })
      .attach('passport_scan', Buffer.from('abc'), 'scan.txt');
    expect(response.body).toEqual({
      homeAddress: { postCode: '1' },
      workAddress: { postCode: '2' },
      isAdmin: false,
      passportScan: 3,
    });
  });

  it('treats each part of bind by its own rule', async () => {
    const parts = bind({ params: { userId: Integer }, query: { pageSize: Integer } }, snake);
    const response = await serve((app) =>
      app.get('/:userId', parts, (req, res) => void res.json({ ...req.params, ...req.query })),
    ).get('/7?page_size=3');
    expect(response.body).toEqual({ userId: 7, pageSize: 3 });
  });

  it('renames for a DataBinder and for a web form', () => {
    const binder = new DataBinder(new Person(), snake);
    binder.bind(wire);
    expect(binder.validateSync().orThrow()).toEqual(person);
    const text = new URLSearchParams('first_name=Ada&AGE=36&past_addresses[0].post_code=0150');
    expect(compile(Person, snake).bindSync(text).orThrow()).toEqual(person);
  });

  it('renames a patch, and not the row or the updated fields', async () => {
    const { value, updated } = await update(Person, person, { first_name: 'Bo' }, snake);
    expect(value).toEqual({ ...person, firstName: 'Bo' });
    expect(updated).toEqual(['firstName']);
  });
});

describe('errors', () => {
  const input = { first_name: 'Ada', past_addresses: [{ post_code: ' ' }] };

  it('have wire names in field and pointer', async () => {
    const { body } = await postJson(Person, input, snake);
    expect(body.errors).toMatchObject([
      { field: 'past_addresses[0].post_code', pointer: '#/past_addresses/0/post_code' },
    ]);
  });

  it('keep property names in the result and in message codes', () => {
    const error = compile(Person, snake).bindSync(input).getFieldError('pastAddresses[0].postCode');
    expect(error?.getCodes()).toContain('NotBlank.person.pastAddresses.postCode');
  });

  it('suggest the wire name for a property name', async () => {
    const { body } = await postJson(Person, { ...wire, isAdmin: true }, snake);
    expect(body.errors).toMatchObject([{ field: 'isAdmin', code: 'unknownField' }]);
    expect(JSON.stringify(body.errors)).toContain('is_admin');
  });

  it('have wire names for validators, class rules and getters', async () => {
    @FieldsMatch('newEmail', 'repeatedEmail')
    class Change {
      @Field(String) newEmail!: string;
      @Field(String) repeatedEmail!: string;
      @AssertTrue() get isAllowed() {
        return false;
      }
    }
    const validator = Validator.forInstanceOf(Change, (_, errors) =>
      errors.rejectValue('newEmail', 'taken'),
    );
    const options = { ...snake, validators: [validator] };
    const response = await postJson(Change, { new_email: 'a', repeated_email: 'b' }, options);
    expect(problemsOf(response).sort()).toEqual([
      'is_allowed AssertTrue',
      'new_email taken',
      'repeated_email FieldsMatch',
    ]);
  });
});

describe('field lists', () => {
  const post = async (middleware: unknown) =>
    (
      await serve((app) => app.post('/', middleware as never, echo))
        .post('/')
        .send({ first_name: 'Ada', is_admin: true })
    ).body;
  const denying = (path: string) => ({
    initBinder: (binder: DataBinder) => binder.setDisallowedFields(path),
  });

  it('use property names', async () => {
    const { body } = createBinding(snake);
    const initBinder = (binder: DataBinder) => binder.setAllowedFields('firstName');
    expect(await post(body(Person, denying('isAdmin')))).toEqual({ firstName: 'Ada' });
    expect(await post(body(Person, { initBinder }))).toEqual({ firstName: 'Ada' });
    expect(() => body(Person, denying('is_admin'))).toThrow('fits no field of Person');
  });

  it.each(['is_admin', 'is_*'])('of an app or a controller also deny %s', async (path) => {
    const app = createBinding({ ...snake, ...denying(path) });
    const controller = createBinding(snake).controller(denying(path));
    expect(await post(app.body(Person))).toEqual({ firstName: 'Ada' });
    expect(await post(controller.body(Person))).toEqual({ firstName: 'Ada' });
    expect(await post(createBinding(denying(path)).body(Person, snake))).toEqual({
      firstName: 'Ada',
    });
  });
});

describe('schemas', () => {
  const names = ['first_name', 'AGE', 'is_admin', 'past_addresses'];

  it('have wire names', () => {
    const { request, response, components } = schemasOf(Person, snake);
    for (const schema of [request, response, toJsonSchema(Person, snake)]) {
      expect(Object.keys(schema.properties)).toEqual(names);
      expect(schema.required).toEqual(['first_name']);
    }
    expect(JSON.stringify(components.schemas)).not.toContain('postCode');
  });

  it('have property names for what a Standard Schema gives', () => {
    const { jsonSchema } = compile(Address, snake)['~standard'];
    const target = { target: 'draft-2020-12' };
    expect(jsonSchema.input(target).required).toEqual(['post_code']);
    expect(jsonSchema.output(target).required).toEqual(['postCode']);
  });

  it('rename query parameters only', () => {
    const fields = { pageSize: required(Integer, Min(1)) };
    const parts = bind({ params: fields, query: fields, headers: fields, cookies: fields }, snake);
    const { paths } = documentOf((app) => app.get('/:pageSize', parts, echo));
    const parameters: { in: string; name: string }[] = paths['/{pageSize}'].get.parameters;
    expect(Object.fromEntries(parameters.map((one) => [one.in, one.name]))).toEqual({
      path: 'pageSize',
      query: 'page_size',
      header: 'pageSize',
      cookie: 'pageSize',
    });
  });

  it('state no default that would not bind', () => {
    const type = { homeAddress: optional(Address, { default: { postCode: '0150' } }) };
    expect(JSON.stringify(toJsonSchema(type, snake))).not.toContain('postCode');
  });
});
