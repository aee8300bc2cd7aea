import type { JsonSchema } from '../declare/constraint';
import type { SingleKind } from '../types/value-type';
import type { Class } from '../reflection/classes';
import { lacksFields } from '../serialize/written-fields';
import { onlyValues } from './keywords';
import type { View } from './settings';

type ScalarKind = SingleKind | 'json';

const NUMBER_AS_TEXT = '^\\s*[+-]?(\\d+(\\.\\d*)?|\\.\\d+)([eE][+-]?\\d+)?\\s*$';

// The formats `date-time` and `time` require an offset, which the local types refuse.
const DAY = '\\d{4}-(0[1-9]|1[0-2])-(0[1-9]|[12]\\d|3[01])';
const TIME = '([01]\\d|2[0-3]):[0-5]\\d(:[0-5]\\d([.,]\\d+)?)?';

/** A function and not a constant, so that a bundle that writes no schemas can drop the table. */
function inJson(kind: ScalarKind): JsonSchema {
  const schemas: Record<ScalarKind, JsonSchema> = {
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
  return schemas[kind];
}

/** The schema of a type that has no declared parts. */
export function scalarSchema(kind: ScalarKind, view: View): JsonSchema {
  // A number in a form or a URL keeps all its digits, so these types need no string form there.
  if (view === 'text' && kind === 'bigint') return inJson('integer');
  if (view === 'text' && kind === 'decimal') return inJson('number');
  // A form or a URL gives a Json field a string, even for a value that looks like JSON.
  if (view === 'text' && kind === 'json') return inJson('string');
  if (view === 'response' && kind === 'bigint') return { type: 'string', pattern: '^-?\\d+$' };
  if (view === 'output' && (kind === 'bigint' || kind === 'file')) {
    const name = kind === 'file' ? 'an UploadedFile' : 'a BigInt';
    throw new TypeError(`${name} has no JSON form once it is bound. Ask for the input schema.`);
  }
  const isBound = view === 'output' || view === 'response';
  if (isBound && kind === 'decimal') return { type: 'string', pattern: NUMBER_AS_TEXT };
  return inJson(kind);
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
