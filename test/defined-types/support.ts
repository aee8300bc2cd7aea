import { ObjectId } from 'bson';
import { Decimal } from 'decimal.js';
import {
  BigDecimal,
  defineType,
  Digits,
  Each,
  enumOf,
  LocalDate,
  NotBlank,
  Pattern,
  Size,
} from 'express-databinder';
import { Temporal } from 'temporal-polyfill';

export const Money = defineType({
  name: 'Money',
  from: BigDecimal,
  constraints: [Digits({ integer: 9, fraction: 2 })],
  parse: (text) => new Decimal(text),
  is: (value) => value instanceof Decimal,
  write: (amount) => amount.toFixed(2),
});

export const Id = defineType({
  name: 'Id',
  from: String,
  parse: (text) => ObjectId.createFromHexString(text),
  is: (value) => value instanceof ObjectId,
  write: (id) => id.toHexString(),
  message: 'must be an id',
  schema: { pattern: '^[0-9a-f]{24}$' },
});

export const Day = defineType({
  name: 'Day',
  from: LocalDate,
  parse: (text) => Temporal.PlainDate.from(text),
  is: (value) => value instanceof Temporal.PlainDate,
  write: (day) => day.toString(),
});

export const Tags = defineType({
  name: 'Tags',
  from: [String],
  constraints: [Size({ max: 3 }), Each(NotBlank())],
  parse: (list) => new Set(list),
  is: (value) => value instanceof Set,
  write: (set) => [...set],
});

/** Spring's `sort=name,desc`. It has no `is`. */
export const Sort = defineType({
  name: 'Sort',
  from: String,
  constraints: [Pattern(/\w+(,(asc|desc))?/)],
  parse(text) {
    const [property = '', direction = 'asc'] = text.split(',');
    return { property, direction };
  },
  write: ({ property, direction }) => `${property},${direction}`,
});

export const Slug = defineType({ name: 'Slug', from: String, constraints: [Pattern(/[a-z-]+/)] });

export const Status = defineType({ name: 'Status', from: enumOf(['open', 'closed']) });

export const HEX = '507f1f77bcf86cd799439011';
