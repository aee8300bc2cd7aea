import {
  type Class,
  classesOf,
  declaredClassOf,
  type FieldTable,
  getOrSet,
  getOwn,
  isContainer,
  isDecorated,
  isPlainObject,
  memberForTag,
  type Position,
  UndecodableText,
  type ValueType,
} from '../../src/extension-api';
import { type AdaptedProperty, isOmitted } from './adapted-class';
import { elementAt, fieldAt, objectAt, propertiesAt } from './position';
import { COST, type WorkBudget } from './work-budget';

type Data = Record<string, unknown>;

const hasParts = (value: unknown): value is object => Array.isArray(value) || isPlainObject(value);

/**
 * Whether the objects and lists of the input nest more than `levels` deep. `passed` remembers those
 * that do not, so that the reader of a nested class need not walk them again.
 */
export function isDeeperThan(input: object, levels: number, passed: Set<object>): boolean {
  if (levels <= 0) return true;
  const inner = Object.values(input).filter(hasParts);
  if (inner.some((value) => isDeeperThan(value, levels - 1, passed))) return true;
  if (inner.length > 0) passed.add(input);
  return false;
}

/** The first string in the input whose bytes could not be decoded. */
export function undecodableIn(input: unknown): UndecodableText | undefined {
  if (input instanceof UndecodableText) return input;
  return hasParts(input) ? Object.values(input).map(undecodableIn).find(Boolean) : undefined;
}

/** Whether a form has a file at this value. One inside a nested DTO is left to that DTO's reader. */
export function holdsFile(input: unknown, type: ValueType): boolean {
  if (!hasParts(input)) return Object.prototype.toString.call(input) === '[object File]';
  if (!Array.isArray(input) && (type.kind === 'object' || type.kind === 'oneOf')) return false;
  const inner = isContainer(type) ? type.element : type;
  return Object.values(input).some((value) => holdsFile(value, inner));
}

function classAt({ type }: Position, input: Data): Class | undefined {
  return type.kind === 'oneOf'
    ? memberForTag(type.members, getOwn(input, type.tag))
    : declaredClassOf(type);
}

/** class-transformer binds neither, but would take `constructor` for the object's class. */
const isUsable = (key: string): boolean => key !== '__proto__' && key !== 'constructor';

function show(data: Data, key: string, value: unknown): void {
  Object.defineProperty(data, key, { value, enumerable: true, writable: true, configurable: true });
}

/** Adds a key that class-transformer's loop skips. It is copied if a `@Transform` reads it from `obj`. */
function addHidden(data: Data, key: string, copy: () => unknown): void {
  let held: { value: unknown } | undefined;
  Object.defineProperty(data, key, {
    configurable: true,
    get: () => (held ??= { value: copy() }).value,
    set: (value: unknown) => void (held = { value }),
  });
}

/** How the keys of one class are copied. */
interface ClassKeys {
  readonly properties: readonly AdaptedProperty[];
  readonly byWireName: ReadonlyMap<string, AdaptedProperty>;
  /** class-transformer goes through the properties with `@Expose` even if they were not sent. */
  readonly exposedCount: number;
  /** Whether only this library reads the key. */
  readonly isOurs: (key: string) => boolean;
}

const keysByTable = new WeakMap<FieldTable, ClassKeys>();

function describeKeys(table: FieldTable): ClassKeys {
  const { owner: type, model } = table;
  const properties = [...propertiesAt(table).values()];
  const { fields, leftOut } = model;
  const wireNames = [...fields.values()].map(({ wireName }) => wireName);
  const ours = new Set([...fields.keys(), ...wireNames, ...leftOut]);
  for (const one of properties)
    if (!one.isMoved && !isOmitted(type, one)) ours.delete(one.field.wireName);
  const hasOurs = isDecorated(type);
  return {
    properties,
    byWireName: new Map(properties.toReversed().map((one) => [one.field.wireName, one])),
    exposedCount: properties.filter(({ isExposed }) => isExposed).length,
    isOurs: (key) => hasOurs && (properties.length === 0 || ours.has(key)),
  };
}

/** Copies input for class-transformer, which changes it, and pays for what that will do with it. */
export class InputCopier {
  constructor(readonly budget: WorkBudget) {}

  /**
   * Copies an object of a class, without its blocked keys. `hides` keeps class-transformer from the
   * fields that this library reads, unless a `@Transform` may need them. `without` are always hidden.
   */
  object(input: Data, table: FieldTable, hides: boolean, without?: ReadonlySet<string>): Data {
    const { properties, byWireName, exposedCount, isOurs } = getOrSet(keysByTable, table, () =>
      describeKeys(table),
    );
    const keys = Object.keys(input).filter(isUsable);
    const data: Data = {};
    this.budget.spend(COST.instance);
    if (!this.#spendOnKeys(keys.length + exposedCount)) return data;
    const copy = (key: string): unknown => {
      const own = byWireName.get(key);
      if (!own || own.isMoved) return this.#value(input[key]);
      return this.#value(input[key], fieldAt(table, own.field), hides && !own.hasTransform);
    };
    for (const key of keys) {
      if (without?.has(key) || (hides && isOurs(key))) addHidden(data, key, () => copy(key));
      else data[key] = copy(key);
    }
    for (const key of table.model.ignored) delete data[key];
    for (const { field, key, isMoved, hasTransform } of properties) {
      const { property, wireName } = field;
      if (field.closedBy ?? fieldAt(table, field)?.isBlocked) {
        delete data[property];
        delete data[wireName];
      } else if (isMoved && hasTransform && Object.hasOwn(data, wireName)) {
        if (!without?.has(wireName)) show(data, key, data[wireName]);
      }
    }
    return data;
  }

  #value(input: unknown, position?: Position, hides = false): unknown {
    if (input instanceof UndecodableText) return input.toString();
    if (Array.isArray(input)) {
      if (!this.budget.spend(COST.list + input.length * COST.element)) return [];
      return input.map((one) => this.#value(one, position && elementAt(position), hides));
    }
    if (!isPlainObject(input)) return input;
    const isMap = position?.type.kind === 'map';
    const type = position && !isMap && classAt(objectAt(position), input);
    if (type) return this.object(input, objectAt(position).fieldsOf(type), hides);
    const keys = Object.keys(input).filter(isUsable);
    const data: Data = {};
    // It fills a `Map` of DTOs without comparing the keys.
    if (!this.#spendOnKeys(keys.length, !(isMap && classesOf(position.type).length > 0)))
      return data;
    for (const key of keys)
      data[key] = this.#value(input[key], isMap ? position.element(key) : undefined, hides);
    return data;
  }

  #spendOnKeys(count: number, areCompared = true): boolean {
    return this.budget.spend(
      COST.object + count * COST.key + (areCompared ? COST.pairs(count) : 0),
    );
  }
}
