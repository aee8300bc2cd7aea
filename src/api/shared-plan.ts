import { BoundedCache } from '../cache/bounded-cache';
import { idOf } from '../cache/ids';
import { GENERATE } from '../cache/planned';
import { codeGeneration } from '../codegen/code-generator';
import { DEFAULT_SETTINGS, type MergedSettings } from '../plan/options';
import { Plan } from '../plan/plan';
import {
  baseContextOf,
  contextOf,
  plainConfig,
  type PlanConfig,
  rootOf,
} from '../plan/plan-config';
import type { Run } from '../run/run';
import type { ValueType } from '../types/value-type';
import { BinderConfig } from './binder-config';

/** What a binder starts from: a type, an object to bind onto, or an object that is only checked. */
export type Subject = 'type' | 'target' | 'checked';

type Entry = Partial<Record<Subject, Plan>>;

const plans = new WeakMap<object, BoundedCache<Entry>>();

// These say what is done with a plan, and the caller applies them itself.
const NOT_SHARED = [
  'validators',
  'groups',
  'clock',
  'initBinder',
  'messageCodesResolver',
  'messageSource',
];

const sharedOptionsOf = (settings: MergedSettings): [string, unknown][] =>
  Object.entries(settings).filter(([name]) => !NOT_SHARED.includes(name));

function keyOf(settings: MergedSettings): string {
  if (settings === DEFAULT_SETTINGS) return '';
  return JSON.stringify(
    sharedOptionsOf(settings).map(([name, value]) => [
      name,
      name === 'limits' || Object(value) !== value ? value : [idOf(value as object)],
    ]),
  );
}

/** A plan that checks objects which the app may have changed since they were bound. */
export function planFor(config: PlanConfig, subject: Subject): Plan {
  const generation = codeGeneration(config.settings, GENERATE.whenUsedOften);
  return new Plan(config, { mode: 'existing', generation, hasTarget: subject === 'target' });
}

/**
 * The plan that all binders of one type with the same options share, so that a program can make a
 * `DataBinder` for each input. It has no field lists, converters or validators.
 */
export function sharedPlan(type: ValueType, settings: MergedSettings, subject: Subject): Plan {
  const owner = type.kind === 'object' && !type.nullable && !type.aliases ? type.class : type;
  let bySettings = plans.get(owner);
  if (!bySettings) plans.set(owner, (bySettings = new BoundedCache(() => ({}))));
  const entry = bySettings.get(keyOf(settings));
  return entry[subject] ?? (entry[subject] = createPlan(type, settings, subject));
}

function createPlan(type: ValueType, given: MergedSettings, subject: Subject): Plan {
  const settings = { ...Object.fromEntries(sharedOptionsOf(given)), limits: given.limits };
  const config =
    subject === 'checked'
      ? plainConfig(type, settings)
      : new BinderConfig(type, settings, {}).planConfig();
  return planFor(config, subject);
}

/** The state for one input of a binder that uses a shared plan. */
export function startShared(plan: Plan, settings: MergedSettings): Run {
  const run = plan.startIn(plan.config.viewFor ? contextOf(settings) : baseContextOf(settings));
  if (!settings.messageCodesResolver && !settings.messageSource) return run;
  return run.withoutErrors(rootOf({ ...plan.config, view: run.root.view, settings }));
}
