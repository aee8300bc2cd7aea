import type { TypeMetadata } from 'class-transformer/types/interfaces';
import {
  BOOLEAN,
  type Class,
  DATE,
  INTEGER,
  JSON_VALUE,
  listType,
  mapType,
  NUMBER,
  objectType,
  oneOfType,
  STRING,
  UNKNOWN,
  type ValueType,
} from '../../src/extension-api';
import { isNested, type ValidatorRule } from './validator-rules';

/** The type that a rule or a constructor stands for. */
const TYPES = new Map<unknown, ValueType>([
  ['isInt', INTEGER],
  ['isNumber', NUMBER],
  ['isString', STRING],
  ['isBoolean', BOOLEAN],
  ['isDate', DATE],
  [Number, NUMBER],
  [String, STRING],
  [Boolean, BOOLEAN],
  [Date, DATE],
]);

const ANY_JSON: ValueType = { ...JSON_VALUE, nullable: false };

/** What `@Type` names, unless its function chooses by the input. */
function fixedTypeOf({ typeFunction, reflectedType }: TypeMetadata): unknown {
  if (!typeFunction) return reflectedType;
  return typeFunction.length === 0 ? typeFunction() : undefined;
}

/** What the decorators of one property say. */
export interface Declared {
  readonly rules: readonly ValidatorRule[];
  readonly typed: TypeMetadata | undefined;
  /** The type that the compiler emitted. */
  readonly emitted: unknown;
}

function elementTypeOf({ rules, typed, emitted }: Declared, isDto: IsDto): ValueType {
  const { property: tag, subTypes } = typed?.options.discriminator ?? {};
  if (tag && subTypes) {
    const members = new Map(subTypes.map(({ name, value }) => [`${name}`, value as Class]));
    if ([...members.values()].every(isDto)) return oneOfType(tag, members);
    return UNKNOWN;
  }
  const named = typed && fixedTypeOf(typed);
  if (typeof named === 'function' && isDto(named as Class)) return objectType(named as Class);
  // The class is chosen for each input, by @Type, by @Transform or by implicit conversion.
  if ((typed && !named) || rules.some(isNested)) return UNKNOWN;
  if (typeof emitted === 'function' && isDto(emitted as Class)) return UNKNOWN;
  const hints = [...rules.map(({ name }) => name), named, emitted];
  return hints.map((hint) => TYPES.get(hint)).find(Boolean) ?? ANY_JSON;
}

/** Whether either library has decorators on a class. */
type IsDto = (type: Class) => boolean;

/** The nearest field type, for paths, field lists and schemas. No value is converted to it. */
export function fieldTypeOf(declared: Declared, isDto: IsDto): ValueType {
  const { rules, emitted } = declared;
  const element = elementTypeOf(declared, isDto);
  if (emitted === Map) return mapType(element);
  const isList =
    emitted === Array ||
    emitted === Set ||
    rules.some(({ name = '', each }) => each || name === 'isArray' || name.startsWith('array'));
  return isList ? listType(element) : element;
}
