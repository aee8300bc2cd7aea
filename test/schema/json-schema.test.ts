import {
  AssertTrue,
  BigDecimal,
  type BinderOptions,
  compile,
  composeConstraints,
  Default,
  defineConstraint,
  Each,
  Email,
  enumOf,
  Field,
  type FieldType,
  group,
  GroupSequence,
  groupSequence,
  Integer,
  Json,
  Keys,
  LocalDate,
  mapOf,
  Max,
  Min,
  NotBlank,
  NotEmpty,
  NotNull,
  Null,
  nullable,
  omitOf,
  oneOf,
  partialOf,
  Past,
  Pattern,
  Positive,
  Size,
  toJsonSchema,
  UniqueElements,
  Valid,
} from 'express-databinder/core';
import { describe, expect, it } from 'vitest';

const $schema = 'https://json-schema.org/draft/2020-12/schema';
const ref = (name: string) => ({ $ref: `#/$defs/${name}` });
const FILLED = { type: 'string', minLength: 1, pattern: '\\S' };
const object = (properties: object, ...required: string[]) => ({
  type: 'object',
  properties,
  ...(required.length > 0 && { required }),
});

class Address {
  @NotBlank() city!: string;
}
const ADDRESS = object({ city: FILLED }, 'city');

describe('toJsonSchema', () => {
  it('describes a class with wire names, enums, lists, maps and nested classes', () => {
    class Order {
      @Field(enumOf(['new', 'paid']), { name: 'order_state', required: true }) state!:
        'new' | 'paid';
      @Field([String]) @NotEmpty() @Each(Email()) cc!: string[];
      @Field(mapOf(Integer)) @NotNull() @Keys(Size({ max: 3 })) @Each(Min(0)) prices!: Record<
        string,
        number
      >;
      @Field(LocalDate) @NotNull() @Past() day!: string;
      @NotNull() address!: Address;
      @Field(Json) extra?: Json;
      @AssertTrue() get isConsistent(): boolean {
        return true;
      }
    }
    expect(toJsonSchema(Order)).toStrictEqual({
      $schema,
      ...object(
        {
          order_state: { type: 'string', enum: ['new', 'paid'] },
          cc: { type: 'array', items: { type: 'string', format: 'email' }, minItems: 1 },
          prices: {
            type: 'object',
            additionalProperties: { type: 'integer', minimum: 0 },
            propertyNames: { maxLength: 3 },
          },
          day: { type: 'string', format: 'date' },
          address: ref('Address'),
          extra: {},
        },
        'order_state',
        'cc',
        'prices',
        'day',
        'address',
      ),
      $defs: { Address: ADDRESS },
    });
  });

  it('describes any field type', () => {
    expect(toJsonSchema(nullable(Integer))).toEqual({ $schema, type: ['integer', 'null'] });
    expect(toJsonSchema([Address])).toEqual({
      $schema,
      type: 'array',
      items: ref('Address'),
      $defs: { Address: ADDRESS },
    });
    expect(toJsonSchema(BigDecimal).type).toEqual(['string', 'number']);
    expect(toJsonSchema(BigInt).type).toEqual(['string', 'integer']);
  });

  it('allows null exactly where the binder takes it', () => {
    class Note {
      @Field(Integer) optional?: number;
      @Field(nullable(Integer), { required: true }) cleared!: number | null;
      @Field(nullable(Integer)) @NotNull() refused!: number | null;
      @Field(Integer) @NotNull() preset = 5;
      @Field(Integer) @Null() id?: number;
    }
    const [integer, orNull] = [{ type: 'integer' }, { type: ['integer', 'null'] }];
    const shared = { cleared: orNull, refused: integer };
    expect(toJsonSchema(Note)).toEqual({
      $schema,
      ...object(
        { ...shared, optional: orNull, preset: { ...integer, default: 5 }, id: { type: 'null' } },
        'cleared',
        'refused',
      ),
    });
    expect(toJsonSchema(partialOf(Note))).toEqual({
      $schema,
      ...object({ ...shared, optional: integer, preset: integer, id: { not: {} } }),
    });
  });

  it('requires a field whose default breaks a rule, and shows no default that changes', () => {
    let count = 0;
    class SignUp {
      @Field(String) @NotBlank() name = '';
      @Field(Boolean) @AssertTrue() terms = false;
      @Field(Address) address = new Address();
      @Field(Integer) @NotNull() serial = count++;
      @Field(Date) @NotNull() at = new Date();
    }
    const { properties, required } = toJsonSchema(SignUp);
    expect(required).toEqual(['name', 'terms', 'address']);
    expect(JSON.stringify(properties)).not.toContain('default');
  });

  it('asks for unique items only where equal input binds to equal values', () => {
    let count = 0;
    class Ticket {
      @Field(Integer) serial = count++;
    }
    class Batch {
      @Field([Ticket]) @UniqueElements() tickets?: Ticket[];
      @Field([Address]) @UniqueElements() places?: Address[];
    }
    expect(
      compile(Batch)
        .bindSync({ tickets: [{}, {}] })
        .hasErrors(),
    ).toBe(false);
    expect(toJsonSchema(Batch)).not.toHaveProperty('properties.tickets.uniqueItems');
    expect(toJsonSchema(Batch)).toHaveProperty('properties.places.uniqueItems', true);
  });

  it('merges a keyword that comes twice', () => {
    class Item {
      @NotBlank() @Size({ min: 3, max: 9 }) @Size({ max: 5 }) @Pattern(/[a-z ]+/) name!: string;
      @Field(Integer) @NotNull() @Min(5) @Min(1) @Max(7) @Max(9) count!: number;
    }
    expect(toJsonSchema(Item).properties).toEqual({
      name: {
        type: 'string',
        minLength: 3,
        maxLength: 5,
        pattern: '^(?:[a-z ]+)$',
        allOf: [{ pattern: '\\S' }],
      },
      count: { type: 'integer', minimum: 5, maximum: 7 },
    });
  });

  it('takes keywords from custom and composed constraints, on fields and classes', () => {
    const Not = defineConstraint({
      name: 'Not',
      defaults: { word: 'admin' },
      isValid: (value: string, { word }) => value !== word,
      schema: ({ word }) => ({ not: { enum: [word, null] } }),
    });
    const Some = defineConstraint({
      name: 'Some',
      isValid: () => true,
      schema: { minProperties: 1 },
    });
    const Zip = composeConstraints({
      name: 'Zip',
      constraints: [NotNull(), Size({ max: 5 })],
      reportAsSingleViolation: true,
    });
    @Some()
    class User {
      @Not() name?: string;
      @Zip() zip!: string;
    }
    const name = { anyOf: [{ type: 'string', not: { enum: ['admin', null] } }, { type: 'null' }] };
    expect(toJsonSchema(User)).toEqual({
      $schema,
      ...object({ name, zip: { type: 'string', maxLength: 5 } }, 'zip'),
      minProperties: 1,
    });
    expect(toJsonSchema(partialOf(User))).not.toHaveProperty('minProperties');
  });

  it('leaves out conditional rules, patterns with flags, and rules behind a setter', () => {
    class Loose {
      #code = '';
      @NotBlank({ when: () => true }) @Pattern(/[a-z]+/i) name?: string;
      @Size({ max: 2 }) get code(): string {
        return this.#code;
      }
      set code(text: string) {
        this.#code = text.slice(0, 2);
      }
    }
    const text = { type: ['string', 'null'] };
    expect(toJsonSchema(Loose)).toEqual({ $schema, ...object({ name: text, code: text }) });
  });

  it('describes a tagged union and a recursive class', () => {
    class Leaf {
      @Field(Integer) @NotNull() value!: number;
    }
    class Tree {
      @Field([oneOf('kind', { leaf: Leaf })]) @NotNull() leaves!: Leaf[];
      @Field([() => Tree]) @NotNull() children!: Tree[];
    }
    expect(toJsonSchema(Tree)).toEqual({
      $schema,
      ...object(
        {
          leaves: { type: 'array', items: { oneOf: [ref('Leaf')] } },
          children: { type: 'array', items: { $ref: '#' } },
        },
        'leaves',
        'children',
      ),
      $defs: {
        Leaf: object({ kind: { const: 'leaf' }, value: { type: 'integer' } }, 'kind', 'value'),
      },
    });
  });

  it('gives each use of a class that differs a name of its own', () => {
    const Other = (() => {
      class Address {
        @NotBlank() street!: string;
      }
      return Address;
    })();
    class Holder {
      @Field(Address, { cascade: false, required: true }) loose!: Address;
      @NotNull() whole!: Address;
      @NotNull() again!: Address;
      @Field(Other) @NotNull() other!: { street: string };
      @Field(partialOf(Address)) @NotNull() patch!: object;
      @Field(omitOf(Address, ['city'])) @NotNull() less!: object;
    }
    const { properties, $defs } = toJsonSchema(Holder);
    expect(properties).toEqual({
      loose: ref('AddressUnchecked'),
      whole: ref('Address'),
      again: ref('Address'),
      other: ref('Address2'),
      patch: ref('PartialAddress'),
      less: ref('AddressSubset'),
    });
    expect($defs).toMatchObject({ Address: ADDRESS, Address2: { required: ['street'] } });
    expect($defs).toHaveProperty(
      'AddressUnchecked',
      object({ city: { type: ['string', 'null'] } }),
    );
  });

  it('follows groups, sequences and group conversion', () => {
    const [Basic, Costly] = [group('Basic'), group('Costly')];
    class Driver {
      @NotNull() name?: string;
      @NotNull({ groups: [Basic] }) licence?: string;
    }
    @GroupSequence([Default, Costly])
    class Car {
      @NotNull({ groups: [Basic] }) make?: string;
      @NotNull({ groups: [Costly] }) plate?: string;
      @Valid({ convertGroup: { from: Default, to: Basic } }) driver?: Driver;
    }
    expect(toJsonSchema(Car)).toMatchObject({
      required: ['plate'],
      $defs: { Driver: { required: ['licence'] } },
    });
    expect(toJsonSchema(Car, { groups: [Basic] }).required).toEqual(['make']);
    expect(
      toJsonSchema(Car, { groups: [groupSequence('All', [Basic, Default])] }).required,
    ).toEqual(['make', 'plate']);
  });

  it('gives a copy that can be changed', () => {
    const type = enumOf(['a']);
    (toJsonSchema(type).enum as string[]).push('b');
    expect(toJsonSchema(type).enum).toEqual(['a']);
  });

  it('throws for a field without a type and for an unknown option', () => {
    class Vague {
      @NotNull() tags!: string[];
    }
    expect(() => toJsonSchema(Vague)).toThrow('Vague.tags: the type of its elements is unknown');
    expect(() => toJsonSchema(Address, { group: [] } as never)).toThrow('no option "group"');
  });
});

describe('the schema of a configured binder', () => {
  const schemaOf = (type: FieldType, options: BinderOptions) =>
    compile(type, options)['~standard'].jsonSchema.input({ target: 'draft-2020-12' });
  class Account {
    @Field(Integer) @NotNull() @Positive() age!: number;
    @Field(String) role = 'user';
  }
  const age = { type: 'integer', exclusiveMinimum: 0 };

  it('leaves out blocked fields, and refuses other keys under reject', () => {
    expect(
      schemaOf(Account, {
        unknownFields: 'reject',
        initBinder: (binder) => binder.setAllowedFields('age'),
      }),
    ).toEqual({ $schema, ...object({ age }, 'age'), additionalProperties: false });
  });

  it('requires the fields of setRequiredFields', () => {
    expect(schemaOf(Account, { initBinder: (binder) => binder.setRequiredFields('role') })).toEqual(
      { $schema, ...object({ age, role: { type: 'string' } }, 'age', 'role') },
    );
  });

  it('requires a map key that setRequiredFields names', () => {
    const schema = schemaOf(mapOf(Integer), {
      initBinder: (binder) => binder.setRequiredFields('[EUR]'),
    });
    expect(schema).toMatchObject({ required: ['EUR'], additionalProperties: { type: 'integer' } });
  });

  it('lets a converter read anything, and shows no default in a format it may not read', () => {
    const schema = schemaOf(Account, {
      initBinder(binder) {
        binder.registerConverter(Integer, (text) => String(text).length);
        binder.registerConverter('role', String);
      },
    });
    expect(schema).toEqual({
      $schema,
      ...object({ age: { not: { type: 'null' } }, role: {} }, 'age'),
    });
  });

  it('does not count or check the blocked keys of a map', () => {
    class Shop {
      @Field(mapOf(Integer)) @NotNull() @Size({ max: 1 }) stock!: Record<string, number>;
    }
    const { properties } = schemaOf(Shop, {
      initBinder: (binder) => binder.setDisallowedFields('stock[own]'),
    });
    expect(properties).toEqual({
      stock: {
        type: 'object',
        properties: { own: true },
        additionalProperties: { type: 'integer' },
      },
    });
  });

  it.each<[string, BinderOptions]>([
    ['the bean validator is switched off', { initBinder: (binder) => binder.replaceValidators() }],
    ['groups are chosen for each input', { groups: () => [Default] }],
  ])('states types alone when %s', (_, options) => {
    expect(schemaOf(Account, options)).toEqual({
      $schema,
      ...object({
        age: { type: ['integer', 'null'] },
        role: { type: ['string', 'null'], default: 'user' },
      }),
    });
  });
});
