import { keyOfNaming, type Naming } from '../access/naming';
import { BoundedCache } from '../cache/bounded-cache';
import { getOrSet } from '../cache/get-or-set';
import { idOf } from '../cache/ids';
import { GENERATE } from '../cache/planned';
import type { Json } from '../compound-types/json';
import { explainAt } from '../diagnostics/declaration-errors';
import { resolveType } from '../model/resolve-type';
import { type Adapter, assertAdapter } from '../plan/adapter';
import { assertOptions } from '../plan/options';
import { nameOfType } from '../types/queries';
import type { FieldType } from '../types/token';
import type { Writable } from './row';
import { planWriting, type WriteOptions } from './type-writer';
import { WriteCursor } from './writer';

/** The options of {@link serialize}. */
export interface SerializeOptions {
  /** Also writes the fields that class-validator and class-transformer declare. */
  adapter?: Adapter;
  /** Gives each field that has no `name` its wire name. */
  naming?: Naming;
  /** The request that is being answered, for `writeOnly` functions. */
  request?: object;
}

/** Writes values of any type under the same options. */
type Serializer = (type: FieldType, value: unknown, request: object | undefined) => Json;

function createSerializer(options: WriteOptions): Serializer {
  type WriteValue = (value: unknown, request: object | undefined) => Json;
  const byType = new WeakMap<object, WriteValue>();
  // `serialize([User], rows)` makes a new list at each call, so its plan is kept under `User`.
  const byElement = new WeakMap<object, WriteValue>();
  const plan = (given: FieldType): WriteValue => {
    const type = explainAt('serialize', () => resolveType(given));
    const subject = (): string => `serialize: ${nameOfType(type)}`;
    const { writingFor } = planWriting(type, options, GENERATE.whenUsedOften);
    return (value, request) =>
      writingFor(request).writer.data(value, new WriteCursor(subject), 0) as Json;
  };
  return (type, value, request) => {
    const isList = Array.isArray(type) && type.length === 1;
    const [plans, key] = isList ? [byElement, type[0] as object] : [byType, type];
    return getOrSet(plans, key, () => plan(type))(value, request);
  };
}

const NO_OPTIONS: SerializeOptions = {};
const serializers = new BoundedCache<{ serializer?: Serializer }>(() => ({}));

function serializerFor({ naming, adapter }: SerializeOptions): Serializer {
  const key = naming || adapter ? `${keyOfNaming(naming)} ${adapter && idOf(adapter)}` : '';
  return (serializers.get(key).serializer ??= createSerializer({ naming, adapter }));
}

/**
 * Writes a value as JSON data that binds to an equal object: declared fields only, under their wire
 * names. It takes an instance or a plain row, and checks types but no constraints.
 * @example
 * res.json(serialize(ProductView, await products.find(id)));
 */
export function serialize<const F extends FieldType, V extends Writable<F>>(
  type: F,
  value: V,
  options: SerializeOptions = NO_OPTIONS,
): Json {
  if (options !== NO_OPTIONS) {
    assertAdapter('serialize', options.adapter);
    assertOptions('serialize', options, ['adapter', 'naming', 'request']);
  }
  return serializerFor(options)(type, value, options.request);
}
