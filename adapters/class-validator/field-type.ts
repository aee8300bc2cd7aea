import type { TypeMetadata } from 'class-transformer/types/interfaces';
import { type Class, objectType, UNKNOWN, type ValueType } from '../../src/extension-api';
import { isNested, type ValidatorRule } from './validator-rules';

type Kind = 'string' | 'number' | 'integer' | 'boolean' | 'date' | 'json';

/** The kind of value that a rule or a constructor stands for. */
const KINDS = new Map<unknown, Kind>([
  ['isInt', 'integer'],
  ['isNumber', 'number'],
  ['isString', 'string'],
  ['isBoolean', 'boolean'],
  ['isDate', 'date'],
  [Number, 'number'],
  [String, 'string'],
  [Boolean, 'boolean'],
  [Date, 'date'],
]);

const scalar = (kind: Kind): ValueType => ({ kind, nullable: false });

/** What `@Type` names, unless its function chooses by the input. */
export function fixedTypeOf({ typeFunction, reflectedType }: TypeMetadata): unknown {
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
    if ([...members.values()].every(isDto)) return { kind: 'oneOf', tag, members, nullable: false };
    return UNKNOWN;
  }
  const named = typed && fixedTypeOf(typed);
  if (typeof named === 'function' && isDto(named as Class)) return objectType(named as Class);
  // The class is chosen for each input, by @Type, by @Transform or by implicit conversion.
  if ((typed && !named) || rules.some(isNested)) return UNKNOWN;
  if (typeof emitted === 'function' && isDto(emitted as Class)) return UNKNOWN;
  const hints = [...rules.map(({ name }) => name), named, emitted];
  return scalar(hints.map((hint) => KINDS.get(hint)).find(Boolean) ?? 'json');
}

/** Whether either library has decorators on a class. */
type IsDto = (type: Class) => boolean;

/** The nearest field type, for paths, field lists and schemas. No value is converted to it. */
export function fieldTypeOf(declared: Declared, isDto: IsDto): ValueType {
  const { rules, emitted } = declared;
  const element = elementTypeOf(declared, isDto);
  if (emitted === Map) return { kind: 'map', element, nullable: false };
  const isList =
    emitted === Array ||
    emitted === Set ||
    rules.some(({ name = '', each }) => each || name === 'isArray' || name.startsWith('array'));
  return isList ? { kind: 'list', element, nullable: false } : element;
}
