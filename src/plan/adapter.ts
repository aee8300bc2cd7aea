import type { Extension } from '../read/extension';
import type { ValueType } from '../types/value-type';

/** Lets a binder take classes that another library declares. `classValidator()` makes one. */
export interface Adapter extends Extension {
  /** The other library's name. */
  readonly library: string;
  /** @internal Whether the type holds such classes. It records them with `defineExternalModel`. */
  appliesTo(type: ValueType): boolean;
}

/** Throws unless the value of the option `adapter` is an adapter or missing. */
export function assertAdapter(caller: string, adapter: Partial<Adapter> | undefined): void {
  if (adapter === undefined || typeof adapter?.library === 'string') return;
  throw new TypeError(`${caller}: adapter must be an adapter, such as classValidator().`);
}

/** The adapter, unless the type has no use for it and can keep the faster ways of checking. */
export function adapterFor(type: ValueType, adapter: Adapter | undefined): Adapter | undefined {
  return adapter?.appliesTo(type) ? adapter : undefined;
}
