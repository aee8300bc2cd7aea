import type { Settings } from '../plan/options';
import { isThenable, markHandled } from '../reflection/promises';
import type { BinderConfig, ConfigOrigin } from './binder-config';
import type { DataBinder } from './data-binder';

/** The options of an app, a controller, a route, `compile` and a `DataBinder`. */
export interface BinderOptions extends Settings {
  /** Configures the binder. It is called once for each route, when the route is set up. */
  initBinder?: (binder: DataBinder) => void;
}

/** One source of configuration: options, or a method of a controller. */
export interface ConfigLevel {
  readonly options: BinderOptions;
  readonly origin: ConfigOrigin;
}

/** Gives a binder each level's validators, and calls its `initBinder`. */
export function applyLevels(
  binder: DataBinder,
  config: BinderConfig,
  levels: readonly ConfigLevel[],
): void {
  const own = config.origin;
  for (const { options, origin } of levels) {
    config.origin = origin;
    config.addValidators(options.validators ?? []);
    const returned: unknown = options.initBinder?.(binder);
    if (isThenable(returned)) {
      void markHandled(returned);
      throw new TypeError('initBinder must be synchronous: the route is planned when it returns.');
    }
  }
  config.origin = own;
}
