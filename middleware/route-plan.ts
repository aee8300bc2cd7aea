import { type BinderOptions, type ConfigLevel, configure } from '../src/api/data-binder';
import { concerns } from '../src/api/init-binder';
import { Plan } from '../src/api/plan';
import { resolveType } from '../src/declare/resolve-type';
import { nameOfType } from '../src/declare/value-type';
import { explainAt } from '../src/diagnostics/declaration-errors';
import type { ReadInput, Source } from './sources/source';

/** How one part of a route's requests is read, bound and validated. */
export interface PartPlan {
  readonly source: Source;
  readonly plan: Plan;
  readonly read: ReadInput;
}

/** Plans a route. `outer` holds the levels of its app and controllers. */
export function planRoute(
  parts: readonly (readonly [Source, unknown])[],
  outer: readonly ConfigLevel[],
  options: BinderOptions,
): PartPlan[] {
  const levels = [...outer, { options, origin: { identity: options, shared: false } }];
  const hasBody = parts.some(([{ part }]) => part === 'body');
  const configs = parts.map(([source, given]) => {
    const { name, part, isText } = source;
    const type = explainAt(`${name}()`, () => resolveType(given));
    if (isText && !['object', 'oneOf', 'map'].includes(type.kind)) {
      throw new TypeError(
        `${name}() binds named values, so it needs a DTO class, not ${nameOfType(type)}.`,
      );
    }
    const misfits = parts.length > 1 ? new Map<string, string>() : undefined;
    const config = configure(
      type,
      levels.filter((level) => concerns(level, type)),
      { part, isText, misfits },
    );
    // Links and proxies add query keys and headers of their own, such as utm_source.
    const mayReject =
      part === 'body' || (part === 'query' && !hasBody && options.unknownFields === 'reject');
    if (config.settings.unknownFields === 'reject' && !mayReject) {
      config.settings = { ...config.settings, unknownFields: 'reject-misspelled' };
    }
    return { source, config };
  });
  // A validator or a field path is a mistake only if it fits none of the parts.
  for (const [key, message] of configs[0]?.config.usage.misfits ?? []) {
    if (configs.every(({ config }) => config.usage.misfits?.has(key))) throw new TypeError(message);
  }
  return configs.map(({ source, config }) => {
    const plan = new Plan(config);
    return { source, plan, read: source.reader(plan) };
  });
}
