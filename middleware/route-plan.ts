import { type BinderOptions, configure, type Level } from '../src/binder/data-binder';
import { concerns } from '../src/binder/init-binder';
import { Plan } from '../src/binder/plan';
import { explainAt } from '../src/declare/mistakes';
import { nameOfType, resolveType } from '../src/declare/value-type';
import type { ReadInput, Source } from './input/source';

/** How one part of a route's requests is read, bound and validated. */
export interface PartPlan {
  readonly source: Source;
  readonly plan: Plan;
  readonly read: ReadInput;
}

/** Plans a route. `outer` holds the levels of its app and controllers. */
export function planRoute(
  parts: readonly (readonly [Source, unknown])[],
  outer: readonly Level[],
  options: BinderOptions,
): PartPlan[] {
  const levels = [...outer, { options, author: { identity: options, shared: false } }];
  const hasBody = parts.some(([{ part }]) => part === 'body');
  const setups = parts.map(([source, given]) => {
    const { name, part, isText } = source;
    const type = explainAt(`${name}()`, () => resolveType(given));
    if (isText && !['object', 'oneOf', 'map'].includes(type.kind)) {
      throw new TypeError(
        `${name}() binds named values, so it needs a DTO class, not ${nameOfType(type)}.`,
      );
    }
    const misfits = parts.length > 1 ? new Map<string, string>() : undefined;
    const setup = configure(
      type,
      levels.filter((level) => concerns(level, type)),
      { part, isText, misfits },
    );
    // Links and proxies add query keys and headers of their own, such as utm_source.
    const mayReject =
      part === 'body' || (part === 'query' && !hasBody && options.unknownFields === 'reject');
    if (setup.settings.unknownFields === 'reject' && !mayReject) {
      setup.settings = { ...setup.settings, unknownFields: 'reject-misspelled' };
    }
    return { source, setup };
  });
  for (const [key, message] of setups[0]?.setup.usage.misfits ?? []) {
    if (setups.every(({ setup }) => setup.usage.misfits?.has(key))) throw new TypeError(message);
  }
  return setups.map(({ source, setup }) => {
    const plan = new Plan(setup);
    return { source, plan, read: source.reader(plan) };
  });
}
