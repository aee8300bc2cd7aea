import type { JsonSchema } from '../model/constraint';
import type { Class } from '../reflection/classes';
import { lacksFields } from '../serialize/written-fields';
import { byKind, type KindTable, type SingleKind, type TypeOfKind } from '../types/value-type';
import { onlyValues } from './keywords';
import type { Side } from './settings';

const NUMBER_AS_TEXT = '^\\s*[+-]?(\\d+(\\.\\d*)?|\\.\\d+)([eE][+-]?\\d+)?\\s*$';

// The formats `date-time` and `time` require an offset, which the local types refuse.
const DAY = '\\d{4}-(0[1-9]|1[0-2])-(0[1-9]|[12]\\d|3[01])';
const TIME = '([01]\\d|2[0-3]):[0-5]\\d(:[0-5]\\d([.,]\\d+)?)?';

const isBound = (side: Side): boolean => side === 'output' || side === 'response';

function withoutJsonForm(name: string): never {
  throw new TypeError(`${name} has no JSON form once it is bound. Ask for the input schema.`);
}

const SINGLE_SCHEMAS: KindTable<[Side], JsonSchema, SingleKind | 'enum'> = {
  string: () => ({ type: 'string' }),
  number: () => ({ type: 'number' }),
  integer: () => ({ type: 'integer' }),
  boolean: () => ({ type: 'boolean' }),
  // A number in a form or a URL keeps all its digits, so these two need no string form there.
  bigint(_, side) {
    if (side === 'text') return { type: 'integer' };
    if (side === 'response') return { type: 'string', pattern: '^-?\\d+$' };
    return side === 'json'
      ? { type: ['string', 'integer'], pattern: NUMBER_AS_TEXT }
      : withoutJsonForm('a BigInt');
  },
  decimal: (_, side) =>
    side === 'text'
      ? { type: 'number' }
      : { type: isBound(side) ? 'string' : ['string', 'number'], pattern: NUMBER_AS_TEXT },
  date: () => ({ type: 'string', format: 'date-time' }),
  localDate: () => ({ type: 'string', format: 'date' }),
  localDateTime: () => ({ type: 'string', pattern: `^${DAY}[Tt ]${TIME}$` }),
  localTime: () => ({ type: 'string', pattern: `^${TIME}$` }),
  file: (_, side) =>
    side === 'output' ? withoutJsonForm('an UploadedFile') : { type: 'string', format: 'binary' },
  enum: ({ values }) => enumSchema(values),
};

/** The schema of a type whose values have no parts. */
export function singleSchema(type: TypeOfKind<SingleKind | 'enum'>, side: Side): JsonSchema {
  return type.format && side !== 'output' ? type.format.schema : byKind(SINGLE_SCHEMAS, type, side);
}

/** The schema of a class without fields in a response. Its `toJSON` may return any value. */
export function opaqueResponseSchema(type: Class): JsonSchema {
  if ('toJSON' in type.prototype) return {};
  throw new TypeError(`${lacksFields(type)}.`);
}

/** Leaves out the bounds of a number that is written as a string, to which they would not apply. */
export function withoutNumericKeywords(schema: JsonSchema): JsonSchema {
  const isNumeric = /^(?:minimum|maximum|exclusiveM(?:in|ax)imum|multipleOf)$/;
  return Object.fromEntries(Object.entries(schema).filter(([key]) => !isNumeric.test(key)));
}

function enumSchema(values: readonly (string | number)[]): JsonSchema {
  if (values.every((value) => typeof value === 'string')) return { type: 'string', enum: values };
  if (values.every(Number.isInteger)) return { type: 'integer', enum: values };
  return values.every(Number.isFinite) ? { type: 'number', enum: values } : { enum: values };
}

/** The schema of a union's tag. In JSON, the number 1 selects the member `'1'` too. */
export function tagSchema(value: string, side: Side): JsonSchema {
  const alike = [true, false, Number(value)].filter(
    (other) => `${other}` === value && (typeof other === 'boolean' || Number.isFinite(other)),
  );
  return onlyValues(side === 'text' ? [value] : [value, ...alike]);
}
