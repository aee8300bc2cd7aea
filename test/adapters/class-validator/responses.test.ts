import { Validator as OpenApiValidator } from '@seriousme/openapi-schema-validator';
import { Ajv2020 } from 'ajv/dist/2020.js';
import addFormats from 'ajv-formats';
import { Exclude, Expose, instanceToPlain, Transform, Type } from 'class-transformer';
import * as cv from 'class-validator';
import express from 'express';
import {
  compile,
  createBinding,
  Field,
  type FieldType,
  omitOf,
  operation,
  partialOf,
  serialize,
  toOpenApi,
} from 'express-databinder';
import { classValidator } from 'express-databinder/class-validator';
import { describe, expect, it } from 'vitest';
import { echo } from '../../support/http';

const adapter = classValidator();
const info = { title: 'Blog', version: '1' };
const write = (type: FieldType, value: unknown, used = adapter) =>
  serialize(type, value, { adapter: used });
const asJson = (value: unknown): unknown => JSON.parse(JSON.stringify(value));

class Address {
  @Expose({ name: 'post_code' }) @cv.Length(4, 5) postCode!: string;
}
class User {
  @cv.IsInt() @cv.Min(1) id!: number;
  @cv.IsEmail() email!: string;
  @Exclude({ toPlainOnly: true }) @cv.IsString() password!: string;
  @cv.IsOptional() @cv.IsString() bio?: string | null;
  @cv.IsIn(['new', 'known']) status = 'new';
  @cv.IsString({ each: true }) tags!: string[];
  @cv.IsDate() @Type(() => Date) since!: Date;
  @cv.ValidateNested({ each: true }) @Type(() => Address) addresses!: Address[];
}
const row = {
  id: 1,
  email: 'ada@example.com',
  password: 'secret',
  bio: null,
  tags: ['a'],
  since: new Date(0),
  addresses: [{ postCode: '0150', ownerId: 1 }],
  passwordHash: '#',
};
const written = {
  id: 1,
  email: 'ada@example.com',
  bio: null,
  status: 'new',
  tags: ['a'],
  since: '1970-01-01T00:00:00.000Z',
  addresses: [{ post_code: '0150' }],
};

describe('serialize with the adapter', () => {
  it('writes the declared properties of a row, in a form that binds again', () => {
    expect(write(User, row)).toStrictEqual(written);
    const { passwordHash: _, ...declared } = row;
    const bound = compile(User, { adapter }).bindSync({ ...written, password: 'secret' });
    expect(bound.orThrow()).toEqual({
      ...declared,
      status: 'new',
      addresses: [{ postCode: '0150' }],
    });
  });

  it.each([
    {},
    { groups: ['admin'] },
    { version: 1 },
    { version: 2 },
    { excludeExtraneousValues: true },
    { strategy: 'excludeAll' as const },
    { excludePrefixes: ['_'] },
  ])('agrees with instanceToPlain under %j', (transformOptions) => {
    class Post {
      @cv.IsString() _key = 'k';
      @Expose({ name: 'headline' }) title = 'Hello';
      @Expose({ groups: ['admin'] }) author = 'Ada';
      @Expose({ since: 2 }) views = 3;
      @Expose({ until: 2 }) hits = [new Date(0)];
      @Exclude() draft = 'secret';
      @Exclude({ toClassOnly: true }) id = 7;
      @Expose() @Type(() => Number) price = '1.50';
      @Transform(({ value }) => value * 2, { toClassOnly: true }) single = 1;
      @Transform(() => '***', { toPlainOnly: true }) @Field(String) token = 'secret';
      @Expose() @Transform(({ obj }) => `/posts/${obj.id}`) link?: string;
      @Expose() counts = new Map([['a', new Set([1])]]);
      @Expose() address = Object.assign(new Address(), { postCode: '0150' });
      @Expose() get length() {
        return this.title.length;
      }
      @Expose({ name: 'loud' }) shout() {
        return this.title.toUpperCase();
      }
      @cv.IsBoolean() get isValid() {
        return true;
      }
    }
    const expected = asJson(instanceToPlain(new Post(), transformOptions));
    const used = classValidator({ transformOptions });
    expect(write(Post, new Post(), used)).toStrictEqual(expected);
    expect(write(Post, { ...new Post() }, used)).toStrictEqual(expected);
  });

  it('keeps to @Exclude for a class, and for a field that has moved', () => {
    @Exclude()
    class Closed {
      @Expose() id!: number;
      @Field(String) moved!: string;
    }
    class Login {
      @Exclude({ toPlainOnly: true }) @Field(String) password!: string;
    }
    expect(write(Closed, { id: 1, moved: 'a' })).toStrictEqual({ id: 1 });
    expect(write(Login, { password: 'secret' })).toStrictEqual({});
  });

  it('writes only the fields of a nested class, however @Type names it', () => {
    class Box {
      @cv.IsInt() box!: number;
    }
    const subTypes = [
      { name: 'street', value: Address },
      { name: 'box', value: Box },
    ];
    class Parcel {
      @Type(() => Address) one!: Address;
      @Type(() => Address) many!: Address[];
      @Type((help) => (help?.object.isBox ? Box : Address)) chosen!: Box;
      @Type(() => Box) @Transform(({ value }) => value.slice(1)) rest!: Box[];
      @Type(() => Object, { discriminator: { property: 'kind', subTypes } }) tagged!: Box;
    }
    const full = { postCode: '0150', box: 1, kind: 'box', secret: true };
    const parcel = { one: full, many: [full], chosen: full, rest: [full, full], tagged: full };
    expect(write(Parcel, { ...parcel, isBox: true })).toStrictEqual({
      one: { post_code: '0150' },
      many: [{ post_code: '0150' }],
      chosen: { box: 1 },
      rest: [{ box: 1 }],
      tagged: { box: 1, kind: 'box' },
    });
  });

  it('writes derived classes, and their classes inside ours', () => {
    expect(write(omitOf(partialOf(User), ['email']), { id: 1, email: 'a' })).toStrictEqual({
      id: 1,
    });
    expect(write({ users: [User] }, { users: [row] })).toStrictEqual({ users: [written] });
  });

  it('names the path of a wrong type, a cycle or an instance without fields', () => {
    class Open {
      @Expose() data: unknown;
    }
    class Entity {
      secret = true;
    }
    const cycle: unknown[] = [];
    cycle.push({ cycle });
    expect(() => write(User, { ...row, tags: [1] })).toThrow('User.tags[0] must be a string');
    expect(() => write(Open, { data: cycle })).toThrow('Open.data[0].cycle leads back');
    expect(() => write(Open, { data: new Entity() })).toThrow('Open.data cannot be written');
  });

  it('throws without the adapter, rather than leave out their fields', () => {
    class Half {
      @Field(String) moved?: string;
      @cv.IsInt() left?: number;
    }
    const message = 'Only class-validator declares left of Half. Give serialize and toOpenApi';
    const app = express().get('/', operation({ responses: { 200: Half } }), echo);
    expect(() => serialize(Half, {})).toThrow(message);
    expect(() => toOpenApi(app, { info })).toThrow(message);
    expect(() => write(Half, {}, classValidator as never)).toThrow('adapter must be an adapter');
  });
});

describe('a response of their classes in OpenAPI', () => {
  it('describes what serialize writes, with the adapter of a route', async () => {
    const { body } = createBinding({ adapter });
    const app = express().post('/', operation({ responses: { 201: User } }), body(User), echo);
    const document = toOpenApi(app, { info });
    expect(await new OpenApiValidator().validate({ ...document })).toEqual({ valid: true });
    const { components } = document;
    expect(components.schemas.UserResponse).toEqual({
      type: 'object',
      properties: {
        id: { type: 'integer', minimum: 1 },
        email: { type: 'string', format: 'email' },
        bio: { type: ['string', 'null'] },
        status: { enum: ['new', 'known'] },
        tags: { type: 'array', items: { type: 'string' } },
        since: { type: 'string', format: 'date-time' },
        addresses: { type: 'array', items: { $ref: '#/components/schemas/Address' } },
      },
      required: ['id', 'email', 'status', 'tags', 'since'],
    });
    const ajv = new Ajv2020({ strict: false });
    addFormats.default(ajv);
    expect(ajv.validate({ components, $ref: '#/components/schemas/UserResponse' }, written)).toBe(
      true,
    );
  });

  it('takes the adapter as an option', () => {
    class Tag {
      @Expose({ name: 'label' }) name!: string;
    }
    const app = express().get('/', operation({ responses: { 200: [Tag] } }), echo);
    expect(toOpenApi(app, { info, adapter }).components.schemas.Tag).toEqual({
      type: 'object',
      properties: { label: { type: ['string', 'null'] } },
    });
  });
});
