import { GENERATE, generation, Planned } from '../cache/planned';
import type { Json } from '../compound-types/json';
import { assertKnownKeys, explainAt } from '../diagnostics/declaration-errors';
import { modelOf } from '../model/class-model';
import { resolveType } from '../model/resolve-type';
import { type Adapter, assertAdapter } from '../plan/adapter';
import { nameOfType } from '../types/queries';
import type { FieldType } from '../types/token';
import type { Writable } from './row';
import { WritePlanner, type WriteSettings } from './write-planner';
import { WriteCursor } from './writer';
import { writtenView } from './written-fields';

/** The options of {@link serialize}. */
export interface SerializeOptions {
  /** Also writes the fields that class-validator and class-transformer declare. */
  adapter?: Adapter;
}

type Plans = WeakMap<object, Planned<(value: unknown) => unknown, WritePlanner>>;

/** Writes values of any type under the same options, and keeps its plan for each type. */
class Serializer {
  readonly #plain: WritePlanner;
  readonly #generated: WritePlanner;
  readonly #byType: Plans = new WeakMap();
  /** `serialize([User], rows)` makes a new list at each call, so its plan is kept under `User`. */
  readonly #byElement: Plans = new WeakMap();

  constructor(settings: Omit<WriteSettings, 'codegen'>) {
    this.#plain = new WritePlanner({ ...settings, codegen: false });
    this.#generated = new WritePlanner({ ...settings, codegen: true });
  }

  write(type: FieldType, value: unknown): unknown {
    const isList = Array.isArray(type) && type.length === 1;
    const [plans, key] = isList ? [this.#byElement, type[0] as object] : [this.#byType, type];
    let planned = plans.get(key);
    if (!planned) plans.set(key, (planned = this.#plan(type)));
    return planned.use()(value);
  }

  #plan(type: FieldType): Planned<(value: unknown) => unknown, WritePlanner> {
    const resolved = explainAt('serialize', () => resolveType(type));
    const subject = (): string => `serialize: ${nameOfType(resolved)}`;
    return new Planned(
      (generated?: WritePlanner) => {
        const { data } = (generated ?? this.#plain).writerFor(resolved);
        return (value) => data(value, new WriteCursor(subject), 0);
      },
      generation(this.#generated, GENERATE.whenUsedOften),
    );
  }
}

const NO_OPTIONS = {};
const serializers = new WeakMap<object, Serializer>();

function serializerFor(adapter: Adapter | undefined): Serializer {
  let serializer = serializers.get(adapter ?? NO_OPTIONS);
  if (!serializer) {
    assertAdapter('serialize', adapter);
    serializer = new Serializer({ view: writtenView(modelOf, adapter), extension: adapter });
    serializers.set(adapter ?? NO_OPTIONS, serializer);
  }
  return serializer;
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
  if (options !== NO_OPTIONS) assertKnownKeys('serialize', options, ['adapter']);
  return serializerFor(options.adapter).write(type, value) as Json;
}
