import { type Access, accessOf } from '../access/access-view';
import { warnOnce } from '../diagnostics/warnings';
import { parsePattern } from '../field-lists/field-patterns';
import { resolvePattern, startsWithFieldName } from '../field-lists/resolve-pattern';
import { sourcesOf } from '../model/class-origins';
import { resolveType } from '../model/resolve-type';
import type { RequestPart } from '../paths/root';
import { adapterFor } from '../plan/adapter';
import type { MergedSettings } from '../plan/options';
import type { PlanConfig } from '../plan/plan-config';
import type { Converter } from '../positions/converters';
import {
  FieldFilter,
  type FieldLists,
  type ListName,
  type ResolvedPath,
} from '../positions/field-filter';
import type { Extension } from '../read/extension';
import type { Class } from '../reflection/classes';
import { isDeclaredAsync } from '../reflection/promises';
import { objectType } from '../types/object';
import { classesOf, innermostType, nameOfType, sentTypeOf } from '../types/queries';
import type { ValueType } from '../types/value-type';
import {
  AppBeanValidator,
  BeanValidator,
  mayHaveConstraints,
  withoutRepeatedChecks,
} from '../validators/bean-validator';
import { supports } from '../validators/invoke';
import { type AnyValidator, assertValidator, nameOfValidator } from '../validators/validator';
import { fitsType, whyUnused } from '../validators/validator-fit';

/** Who is configuring a binder. */
export interface ConfigOrigin {
  /** Each warning is given once for this object. */
  readonly identity: object;
  /**
   * True for an app or a controller. They serve many classes, so what does not fit one is left out.
   */
  readonly shared: boolean;
  /** The classes that an `@InitBinder` method was written for. */
  readonly classes?: readonly Class[];
}

/** How the input arrives. */
export interface Usage {
  readonly part?: RequestPart | undefined;
  readonly isText?: boolean;
  /** On a route with several parts: collects what does not fit this one, as it may fit another. */
  readonly unused?: Map<string, string> | undefined;
}

type Purpose = ListName | 'converter';

/** What a binder has been told, from options and by `initBinder`. */
export class BinderConfig {
  readonly type: ValueType;
  readonly usage: Usage;
  settings: MergedSettings;
  validators: AnyValidator[];
  readonly lists: FieldLists = { allowed: [], disallowed: [], required: [], converters: new Map() };
  readonly typeConverters: [ValueType, Converter][] = [];
  /** `undefined` once the route is planned, when a change would come too late. */
  origin: ConfigOrigin | undefined = { identity: this, shared: false };
  readonly #extension: Extension | undefined;
  #knownAccess: Access | undefined;
  #ownValidators = 0;

  constructor(type: ValueType, settings: MergedSettings, usage: Usage) {
    this.type = type;
    this.settings = settings;
    this.usage = usage;
    // Field lists can name an extension's fields only once it has met the class.
    this.#extension = adapterFor(type, settings.adapter);
    this.validators = [new BeanValidator(settings.resolve)];
  }

  /** Whether it has field lists or converters, which change how input is read. */
  get changesReading(): boolean {
    const { allowed, disallowed, required, converters } = this.lists;
    return (
      allowed.length +
        disallowed.length +
        required.length +
        converters.size +
        this.typeConverters.length >
      0
    );
  }

  /** What it has been told so far, for a plan. */
  planConfig(): PlanConfig {
    const { type, settings, validators, usage } = this;
    return {
      type,
      ...this.#access,
      filter: this.changesReading ? FieldFilter.of(this.lists) : undefined,
      typeConverters: [...this.typeConverters],
      settings,
      part: usage.part,
      isText: usage.isText,
      validators,
      extension: this.#extension,
    };
  }

  /** The same, after which nothing can be changed. */
  close(): PlanConfig {
    this.origin = undefined;
    return this.planConfig();
  }

  /** Throws once the route has been planned. */
  assertOpen(): ConfigOrigin {
    if (this.origin) return this.origin;
    throw new Error(
      'This binder is set up, and cannot be changed. initBinder must be synchronous.',
    );
  }

  addValidators(validators: readonly unknown[]): void {
    this.#setChain([...this.validators, ...this.#fitting(validators)]);
  }

  replaceValidators(validators: readonly unknown[], warns: boolean): void {
    const fitting = this.#fitting(validators);
    // A controller's validator for one class must not switch off the checks of the others.
    if (fitting.length === 0 && validators.length > 0) return;
    const isLost = (validator: AnyValidator): boolean =>
      validator instanceof BeanValidator
        ? !fitting.some((kept) => kept instanceof BeanValidator) &&
          (this.#extension !== undefined || mayHaveConstraints(this.type))
        : !fitting.includes(validator);
    const dropped = warns ? this.validators.filter(isLost) : [];
    this.#setChain(fitting);
    if (dropped.length === 0) return;
    this.#warn(
      `setValidator has switched off ${dropped.map(nameOfValidator).join(', ')} for ${this.#name}. ` +
        'Call addValidators to keep them, or replaceValidators if this is meant.',
    );
  }

  allow(paths: readonly string[]): void {
    const resolved = this.#resolve(paths, 'allowed');
    if (!this.#listsApply) return;
    const isForAnotherPart =
      this.usage.unused && !this.assertOpen().shared && resolved.length === 0;
    if (isForAnotherPart && (paths.length > 0 || this.usage.part !== 'body')) return;
    // No list reaches the fields that `parse` is given, so they would all stay open.
    if (
      resolved.length === 0 &&
      classesOf(sentTypeOf(this.type)).length > classesOf(this.type).length
    )
      throw new TypeError(
        `setAllowedFields cannot narrow ${this.#name}, which is bound as a whole.`,
      );
    this.lists.allowed.push(resolved);
  }

  addToList(list: 'disallowed' | 'required', paths: readonly string[]): void {
    this.lists[list].push(...this.#resolve(paths, list));
  }

  registerConverter(typeOrPath: unknown, convert: Converter): void {
    this.assertOpen();
    if (typeof convert !== 'function' || isDeclaredAsync(convert)) {
      throw new TypeError(
        'registerConverter needs a type or a field path, and a synchronous function.',
      );
    }
    if (typeof typeOrPath !== 'string')
      this.typeConverters.push([resolveType(typeOrPath), convert]);
    else
      for (const path of this.#resolve([typeOrPath], 'converter'))
        this.lists.converters.set(path, convert);
  }

  #setChain(validators: readonly AnyValidator[]): void {
    this.validators = withoutRepeatedChecks(validators);
    // The chain's one check of the constraints stands for the app's validator, so it takes its option.
    for (const validator of validators) {
      if (validator instanceof AppBeanValidator && validator.resolve)
        this.settings = { ...this.settings, resolve: validator.resolve };
    }
  }

  get #access(): Access {
    // Path parameters, headers and cookies have conventions of their own.
    const { part = 'body' } = this.usage;
    const naming = part === 'body' || part === 'query' ? this.settings.naming : undefined;
    return (this.#knownAccess ??= accessOf(this.type, 'readOnly', naming));
  }

  get #name(): string {
    return nameOfType(innermostType(this.type)) ?? 'a plain object';
  }

  /**
   * An app's or a controller's field lists apply to bodies only, or they would block path
   * parameters.
   */
  get #listsApply(): boolean {
    return !this.assertOpen().shared || (this.usage.part ?? 'body') === 'body';
  }

  #fitting(validators: readonly unknown[]): AnyValidator[] {
    const { shared, classes: written = [] } = this.assertOpen();
    return validators.filter((validator): validator is AnyValidator => {
      assertValidator(validator);
      const key = `validator ${shared ? '' : this.#ownValidators++}`;
      if (fitsType(validator, this.type)) return true;
      if (!shared && !written.some((type) => supports(validator, type)))
        this.#reportUnused(key, whyUnused(validator, this.type));
      return false;
    });
  }

  /** The positions in this binder's type that the patterns cover. */
  #resolve(texts: readonly string[], purpose: Purpose): ResolvedPath[] {
    const { shared, classes = [] } = this.assertOpen();
    const patterns = texts.map(parsePattern);
    if (purpose !== 'converter' && !this.#listsApply) return [];
    const asFields = {
      view: this.#access.view,
      denies: purpose === 'disallowed',
      takesWireNames: purpose !== 'converter' && (shared || classes.length > 0),
      isShared: shared,
      takesRootKeys: false,
    };
    // A shared list that names any field of a map's values is about fields, so a name in it that is
    // meant for another class must not open a key. Any other list is about the keys.
    const takesRootKeys =
      shared &&
      classes.length === 0 &&
      !patterns.some((pattern) => startsWithFieldName(pattern, this.type, asFields));
    const use = { ...asFields, takesRootKeys };
    const related = [...classes, ...classesOf(this.type).flatMap(sourcesOf)].map(objectType);
    return patterns.flatMap((pattern) => {
      const { paths, warnings } = resolvePattern(pattern, this.type, use);
      const fits = (type: ValueType): boolean =>
        resolvePattern(pattern, type, use).paths.length > 0;
      if (paths.length === 0 && !shared && !related.some(fits)) {
        const advice = warnings[0] ?? 'Paths use property names, in their letter case.';
        this.#reportUnused(
          pattern.text,
          `"${pattern.text}" fits no field of ${this.#name}. ${advice}`,
        );
      } else if (use.denies) {
        for (const warning of warnings)
          this.#warn(`setDisallowedFields for ${this.#name}: ${warning}`);
      }
      return paths;
    });
  }

  #warn(message: string): void {
    const { identity } = this.assertOpen();
    // A program may make a DataBinder for each input, so its warnings are given once for the class.
    warnOnce(identity === this ? (classesOf(this.type)[0] ?? this) : identity, message);
  }

  #reportUnused(key: string, message: string): void {
    const { unused } = this.usage;
    if (!unused || this.origin?.classes) throw new TypeError(message);
    unused.set(key, message);
  }
}
