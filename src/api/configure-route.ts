// As in Spring, field lists and validators are for the root of a route. Where one seems to be meant
// for a class that the route only nests, set-up says so, since a blocked field would be bound.
import { warnOnce } from '../diagnostics/warnings';
import { lostPaths, type NestedClass, nestedClassesOf } from '../field-lists/nested-classes';
import { mergeSettings } from '../plan/options';
import type { ListName } from '../positions/field-filter';
import { objectType } from '../types/object';
import { classesOf, nameOfType } from '../types/queries';
import type { ValueType } from '../types/value-type';
import { BeanValidator } from '../validators/bean-validator';
import { cascadesTo, isCascading } from '../validators/composite-validators';
import { supports } from '../validators/invoke';
import { type AnyValidator, nameOfValidator } from '../validators/validator';
import { BinderConfig, type ConfigOrigin, type Usage } from './binder-config';
import { applyLevels, type ConfigLevel } from './config-levels';
import { DataBinder } from './data-binder';
import { concerns } from './init-binder';

/** One thing that an app or a controller has told a binder. */
type Setting = { readonly origin: ConfigOrigin } & (
  | { readonly list: ListName; readonly paths: readonly string[] }
  | { readonly validator: AnyValidator }
);

const METHODS = {
  allowed: 'setAllowedFields',
  disallowed: 'setDisallowedFields',
  required: 'setRequiredFields',
} as const;

/** Notes what the outer levels ask for. A trial only notes it, and so neither warns nor throws. */
class NotingConfig extends BinderConfig {
  readonly noted: Setting[] = [];
  isTrial = false;

  override addValidators(validators: readonly unknown[]): void {
    if (!this.isTrial) super.addValidators(validators);
    this.#noteValidators(validators);
  }

  override replaceValidators(validators: readonly unknown[], warns: boolean): void {
    if (!this.isTrial) super.replaceValidators(validators, warns);
    this.#noteValidators(validators);
  }

  override allow(paths: readonly string[]): void {
    if (!this.isTrial) super.allow(paths);
    // An app's allow-list blocks a nested object, unless it names that object on purpose.
    if (this.origin?.classes) this.#noteList('allowed', paths);
  }

  override addToList(list: 'disallowed' | 'required', paths: readonly string[]): void {
    if (!this.isTrial) super.addToList(list, paths);
    this.#noteList(list, paths);
  }

  #noteList(list: ListName, paths: readonly string[]): void {
    const origin = this.assertOpen();
    if (origin.classes || (origin.shared && this.usage.part === 'body'))
      this.noted.push({ origin, list, paths });
  }

  #noteValidators(validators: readonly unknown[]): void {
    const origin = this.assertOpen();
    if (!origin.classes && !origin.shared) return;
    for (const validator of validators as AnyValidator[]) this.noted.push({ origin, validator });
  }
}

const trials = new WeakMap<ConfigLevel, readonly Setting[]>();

/** What an `@InitBinder(Dto)` method asks for. Only calling it can tell, which is done once. */
function trialOf(level: ConfigLevel, type: ValueType, usage: Usage): readonly Setting[] {
  if (!trials.has(level)) {
    const config = new NotingConfig(type, mergeSettings([]), { part: usage.part });
    config.isTrial = true;
    trials.set(level, config.noted);
    applyLevels(new DataBinder(config), config, [level]);
  }
  return trials.get(level) ?? [];
}

/** A validator that supports this class supports any, and so is not meant for a nested one. */
class Unrelated {}

/** Says what of a setting does not reach a nested class, and what would. */
function gapOf(setting: Setting, nested: NestedClass, config: BinderConfig): string | undefined {
  const { origin } = setting;
  const { name } = nested.owner;
  if (!concerns({ options: {}, origin }, objectType(nested.owner))) return undefined;
  if ('list' in setting) {
    const lost = lostPaths(setting.list, setting.paths, nested).map((path) => `'${path}'`);
    if (lost.length === 0) return undefined;
    const fix = `${METHODS[setting.list === 'required' ? 'required' : 'disallowed']}(${lost.join(', ')})`;
    return `${METHODS[setting.list]} does not apply to the ${name} at ${nested.path}. Call ${fix} for the route.`;
  }
  const { validator } = setting;
  const isMeant =
    nested.cascades &&
    !(validator instanceof BeanValidator) &&
    supports(validator, nested.owner) &&
    !(isCascading(validator) && config.validators.includes(validator)) &&
    (origin.classes !== undefined || !supports(validator, Unrelated));
  if (!isMeant || config.validators.some((one) => cascadesTo(one, nested.owner))) return undefined;
  return `The validator ${nameOfValidator(validator)} does not run on the ${name} at ${nested.path}. Give the route cascading(validator).`;
}

/** The app's code is asked about classes that it was not written for, which must not fail set-up. */
function unlessItThrows<T>(ask: () => T): T | undefined {
  try {
    return ask();
  } catch {
    return undefined;
  }
}

function warnOfNestedClasses(config: NotingConfig, skipped: readonly ConfigLevel[]): void {
  if (config.noted.length + skipped.length === 0) return;
  const gaps = new Map<string, ConfigOrigin>();
  for (const nested of unlessItThrows(() => nestedClassesOf(config.planConfig())) ?? []) {
    const type = objectType(nested.owner);
    const tried = skipped
      .filter((level) => concerns(level, type))
      .flatMap((level) => unlessItThrows(() => trialOf(level, type, config.usage)) ?? []);
    for (const setting of [...config.noted, ...tried]) {
      const gap = unlessItThrows(() => gapOf(setting, nested, config));
      if (gap) gaps.set(gap, setting.origin);
    }
  }
  const [origin] = gaps.values();
  if (!origin) return;
  const root = classesOf(config.type)[0]?.name || nameOfType(config.type);
  const reason = `Field lists and validators are for the root of a route, here ${root}.`;
  warnOnce(origin.identity, [reason, ...gaps.keys()].join(' '));
}

/** Applies to one part of a route the levels that concern it, the outermost first. */
export function configureRoute(
  type: ValueType,
  levels: readonly ConfigLevel[],
  usage: Usage,
): BinderConfig {
  const applied = levels.filter((level) => concerns(level, type));
  const settings = mergeSettings(applied.map(({ options }) => options));
  const config = new NotingConfig(type, settings, usage);
  applyLevels(new DataBinder(config), config, applied);
  warnOfNestedClasses(
    config,
    levels.filter((level) => !applied.includes(level)),
  );
  return config;
}
