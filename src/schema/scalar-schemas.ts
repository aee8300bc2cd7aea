import type { JsonSchema } from '../declare/constraint';
import type { ScalarKind } from '../declare/field-types';
import { onlyValues } from './keywords';
import type { View } from './settings';

export type { View };

const NUMBER_AS_TEXT = String.raw`^\s*[+-]?(\d+(\.\d*)?|\.\d+)([eE][+-]?\d+)?\s*$`;

// The formats `date-time` and `time` require an offset, which the local types refuse.
const DAY = String.raw`\d{4}-(0[1-9]|1[0-2])-(0[1-9]|[12]\d|3[01])`;
const TIME = String.raw`([01]\d|2[0-3]):[0-5]\d(:[0-5]\d([.,]\d+)?)?`;

const IN_JSON: Readonly<Record<ScalarKind, JsonSchema>> = {
  string: { type: 'string' },
  number: { type: 'number' },
  integer: { type: 'integer' },
  boolean: { type: 'boolean' },
  bigint: { type: ['string', 'integer'], pattern: NUMBER_AS_TEXT },
  decimal: { type: ['string', 'number'], pattern: NUMBER_AS_TEXT },
  date: { type: 'string', format: 'date-time' },
  localDate: { type: 'string', format: 'date' },
  localDateTime: { type: 'string', pattern: `^${DAY}[Tt ]${TIME}$` },
  localTime: { type: 'string', pattern: `^${TIME}$` },
  file: { type: 'string', format: 'binary' },
  json: {},
};

/** The schema of a type that has no declared parts. */
export function scalarSchema(kind: ScalarKind, view: View): JsonSchema {
  // A number in a form or a URL keeps all its digits, so these types need no string form there.
  if (view === 'text' && kind === 'bigint') return IN_JSON.integer;
  if (view === 'text' && kind === 'decimal') return IN_JSON.number;
  // A form or a URL gives a Json field a string, even for a value that looks like JSON.
  if (view === 'text' && kind === 'json') return IN_JSON.string;
  if (view === 'response' && kind === 'bigint') return { type: 'string', pattern: '^-?\\d+$' };
  if (view === 'output' && (kind === 'bigint' || kind === 'file')) {
    const name = kind === 'file' ? 'an UploadedFile' : 'a BigInt';
    throw new TypeError(`${name} has no JSON form once it is bound. Ask for the input schema.`);
  }
  const isBound = view === 'output' || view === 'response';
  if (isBound && kind === 'decimal') return { type: 'string', pattern: NUMBER_AS_TEXT };
  return IN_JSON[kind];
}

/** Leaves out the bounds of a number that is written as a string, to which they would not apply. */
export function withoutNumericKeywords(schema: JsonSchema): JsonSchema {
  const isNumeric = /^(?:minimum|maximum|exclusiveM(?:in|ax)imum|multipleOf)$/;
  return Object.fromEntries(Object.entries(schema).filter(([key]) => !isNumeric.test(key)));
}

/** The schema of a fixed set of values. */
export function enumSchema(values: readonly (string | number)[]): JsonSchema {
  if (values.every((value) => typeof value === 'string')) return { type: 'string', enum: values };
  if (values.every(Number.isInteger)) return { type: 'integer', enum: values };
  return values.every(Number.isFinite) ? { type: 'number', enum: values } : { enum: values };
}

/** The schema of a union's tag. In JSON, the number 1 selects the member `'1'` too. */
export function tagSchema(value: string, view: View): JsonSchema {
  const alike = [true, false, Number(value)].filter(
    (other) => `${other}` === value && (typeof other === 'boolean' || Number.isFinite(other)),
  );
  return onlyValues(view === 'text' ? [value] : [value, ...alike]);
}
