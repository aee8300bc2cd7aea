import * as db from 'express-databinder';
import { CLASS_RULES, GROUPS, STRICT } from './app-code';
import { type FieldSpec, type Instance, type Model, type PairRule, type Shape, TAG } from './model';
import { ownValue } from './own-values';
import { REFUSED } from './scalars';
import { step } from './steps';

/** What a class declares itself. */
type Declared = Pick<Model, 'fields' | 'pairs' | 'classRules'>;

type Decorator = (target: object, property?: string, descriptor?: PropertyDescriptor) => void;

export function typeOf(shape: Shape): db.FieldType {
  if (shape.nullable) return db.nullable(typeOf({ ...shape, nullable: false }));
  switch (shape.kind) {
    case 'scalar':
      return shape.scalar.type as db.FieldType;
    case 'list':
      return [typeOf(shape.element)];
    case 'map':
      return db.mapOf(typeOf(shape.element));
    case 'object':
      return shape.model.type;
    case 'recursion':
      return (() => typeOf(shape.target())) as db.FieldType;
    case 'anyOf':
      return (db.anyOf as (...types: unknown[]) => db.FieldType)(...shape.options.map(typeOf));
    case 'oneOf':
      return db.oneOf(
        TAG,
        Object.fromEntries(shape.members.map(({ tag, model }) => [tag, model.type])),
      );
  }
}

function formatOf(shape: Shape): string | undefined {
  if (shape.kind === 'scalar') return shape.scalar.format;
  return 'element' in shape ? formatOf(shape.element) : undefined;
}

function decoratorsOf({ shape, rules, presence, normalizer, conversion }: FieldSpec) {
  const format = formatOf(shape);
  return [
    ...(format ? [db.DateTimeFormat(format)] : []),
    ...(presence === 'NotNull' ? [db.NotNull()] : []),
    ...(normalizer ? [db.Normalize(normalizer.normalize as (value: unknown) => unknown)] : []),
    ...(conversion
      ? [db.Valid({ convertGroup: { from: db.Default, to: GROUPS[conversion] } })]
      : []),
    ...rules.flatMap((rule) => rule.decorators(rule.isStrict ? { groups: [STRICT] } : {})),
  ];
}

const FLAGS = { flag: true, closed: () => true, open: () => false };

function optionsOf({ wireName, usesNaming, readOnly, writeOnly }: FieldSpec) {
  return {
    ...(!usesNaming && { name: wireName }),
    ...(readOnly && { readOnly: FLAGS[readOnly] }),
    ...(writeOnly && { writeOnly: FLAGS[writeOnly] }),
  };
}

function defaultOf(field: FieldSpec) {
  if (field.default !== 'shared') return field.default && (() => ownValue(field.shape));
  const shared = ownValue(field.shape);
  return () => shared;
}

/** What a field holds, also where the class gives no way to read it. */
export function held(object: Instance, { property }: FieldSpec): unknown {
  if (Object.hasOwn(object, property)) return object[property];
  const peek = object[`peek ${property}`] as (() => unknown) | undefined;
  try {
    const value = object[property] ?? (object[property] === null ? null : peek?.call(object));
    return typeof value === 'function' ? undefined : value;
  } catch {
    return undefined;
  }
}

/** Gives a class an accessor. Its values are kept as a #private field's are. */
function defineAccessor(prototype: object, { property, access }: FieldSpec) {
  const values = new WeakMap<object, unknown>();
  const isStrict = access === 'strict accessor';
  function peek(this: object) {
    return values.get(this);
  }
  function get(this: object) {
    step();
    const value = values.get(this);
    if (isStrict && value === undefined) throw new TypeError('Cannot read properties of undefined');
    return value;
  }
  function set(this: object, value: unknown) {
    if (isStrict && value === REFUSED) throw new RangeError('not for clients');
    values.set(this, value);
  }
  const isWriteOnly = access === 'setter only';
  Object.defineProperty(prototype, property, {
    configurable: true,
    set,
    ...(!isWriteOnly && { get }),
  });
  if (isWriteOnly) Object.defineProperty(prototype, `peek ${property}`, { value: peek });
  return values;
}

function decorate(prototype: object, property: string, decorators: readonly unknown[]) {
  const descriptor = Object.getOwnPropertyDescriptor(prototype, property);
  for (const one of decorators.toReversed()) (one as Decorator)(prototype, property, descriptor);
}

const fieldsMatch = ({ first, second }: PairRule) => db.FieldsMatch(first, second);

/** A class as the compiler makes it from decorators. */
export function decoratedClass(
  { fields, pairs, classRules }: Declared,
  parent: Model['type'] = class {
    [property: string]: unknown;
  },
): Model['type'] {
  const type = class Decorated extends parent {
    constructor() {
      super();
      step();
      for (const initialize of initializers) initialize(this);
    }
  };
  const initializers = fields.map((field) => {
    const { property, shape, access, presence } = field;
    const values = access === 'plain' ? undefined : defineAccessor(type.prototype, field);
    const declaration = db.Field(typeOf(shape), {
      ...optionsOf(field),
      required: presence === 'required',
    });
    decorate(type.prototype, property, [declaration, ...decoratorsOf(field)]);
    const makeDefault = defaultOf(field);
    return (instance: Instance) => {
      if (values) values.set(instance, makeDefault?.());
      else if (makeDefault) instance[property] = makeDefault();
    };
  });
  for (const pair of pairs) {
    if (pair.kind === 'FieldsMatch') {
      (fieldsMatch(pair) as Decorator)(type);
      continue;
    }
    Object.defineProperty(type.prototype, `${pair.first}IsFirst`, {
      get(this: Record<string, number | undefined>) {
        step();
        return (this[pair.first] ?? 0) <= (this[pair.second] ?? Infinity);
      },
    });
    decorate(type.prototype, `${pair.first}IsFirst`, [db.AssertTrue()]);
  }
  for (const name of classRules) (CLASS_RULES[name]() as Decorator)(type);
  return type;
}

/** A class from `dtoOf`, which has neither accessors nor getters. */
export function dtoClass({ fields, pairs, classRules }: Declared): Model['type'] {
  const entries = fields.map((field) => {
    const declare = field.presence === 'required' ? db.required : db.optional;
    const options = { ...optionsOf(field), ...(field.default && { default: defaultOf(field) }) };
    const given = [typeOf(field.shape), ...decoratorsOf(field), options];
    return [field.property, (declare as (...args: unknown[]) => unknown)(...given)];
  });
  return (db.dtoOf as (...args: unknown[]) => Model['type'])(
    'Dto',
    Object.fromEntries(entries),
    ...pairs.map(fieldsMatch),
    ...classRules.map((name) => CLASS_RULES[name]()),
  );
}
