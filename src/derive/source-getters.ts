import { getOrSet } from '../cache/get-or-set';
import { unloadedFields } from '../model/absent-fields';
import { type ClassModel, modelOf } from '../model/class-model';
import { sourcesOf } from '../model/class-origins';
import type { FieldModel } from '../model/field-model';
import { type AccessorReader, type RunInfo, SKIPPED } from '../model/rule-hooks';
import type { Class } from '../reflection/classes';
import { descriptorOf, tryGet } from '../reflection/properties';
import { tryCreate } from '../values/copy';

/** A field that `pickOf` or `omitOf` left out, as its source class has it. */
interface LeftOutField {
  readonly field: FieldModel;
  /** Its default. */
  readonly value: unknown;
}

function leftOutFields(type: Class): LeftOutField[] {
  const sources = sourcesOf(type);
  const samples = new Map<Class, object>();
  return [...modelOf(type).leftOut].flatMap((property) => {
    const source = sources.find((one) => modelOf(one).fields.has(property));
    const field = source && modelOf(source).fields.get(property);
    if (!source || !field || field.computed) return [];
    const sample = samples.get(source) ?? tryCreate(source) ?? {};
    samples.set(source, sample);
    return [{ field, value: tryGet(sample, property) }];
  });
}

function isRequired({ field, value }: LeftOutField, requiredByDefault: boolean): boolean {
  return (
    (field.required ?? (requiredByDefault && value === undefined)) ||
    field.constraints.some(
      ({ definition, parts = [], when, scope }) =>
        !when &&
        scope.length === 0 &&
        [{ definition }, ...parts].some((one) => one.definition.checksMissing),
    )
  );
}

/** Has `read` answer for a property, and gives the function that undoes this. */
function intercept(object: object, property: string, read: () => unknown): () => void {
  const own = Object.getOwnPropertyDescriptor(object, property);
  let isIntercepted = true;
  const restore = (): void => {
    if (isIntercepted && own) Reflect.defineProperty(object, property, own);
    else if (isIntercepted) Reflect.deleteProperty(object, property);
    isIntercepted = false;
  };
  const set = (value: unknown): void => {
    restore();
    Reflect.set(object, property, value);
  };
  Reflect.defineProperty(object, property, { configurable: true, get: read, set });
  return restore;
}

/** What it means for a getter's result that the getter has read a field. */
type Reading = 'unknown' | 'leftOut' | 'kept';

/** A field whose reads are noted. */
interface Watch {
  readonly property: string;
  /** What it means to read the field while it has no value, and while it has one. */
  readonly ifMissing: Reading;
  readonly ifPresent?: Reading | undefined;
  /** What the getter sees in place of a missing value. */
  readonly fallback?: unknown;
}

/** Calls a getter, and notes which of some fields it reads. */
class Watcher {
  readonly #watches: readonly Watch[];
  readonly #prototype: object;
  /** Stands in for the prototype during a call, and answers for the fields that an object lacks. */
  readonly #standIn: object;
  /** What the call in progress has read. */
  reads: Record<Reading, boolean> = { unknown: false, leftOut: false, kept: false };

  constructor(type: Class, watches: readonly Watch[]) {
    this.#watches = watches;
    this.#prototype = type.prototype as object;
    this.#standIn = Object.create(this.#prototype) as object;
    for (const { property, ifMissing, fallback } of watches) {
      if (property in this.#prototype) continue;
      Object.defineProperty(this.#standIn, property, {
        get: this.#reader(ifMissing, fallback),
        set(this: object, value: unknown) {
          const descriptor = { value, enumerable: true, writable: true, configurable: true };
          Object.defineProperty(this, property, descriptor);
        },
      });
    }
  }

  /** Starts to watch an object, and gives the function that ends this. */
  watch(object: object): () => void {
    const { reads } = this;
    this.reads = { unknown: false, leftOut: false, kept: false };
    // Changing the prototype takes one step for all missing fields, of which `{}` may have many.
    const swaps = Object.getPrototypeOf(object) === this.#prototype;
    const restores: (() => void)[] = [];
    for (const { property, ifMissing, ifPresent, fallback } of this.#watches) {
      if (swaps && !(property in object)) continue;
      const value = tryGet(object, property);
      const reading = value === undefined ? ifMissing : ifPresent;
      const seen = value === undefined ? fallback : value;
      if (reading) restores.push(intercept(object, property, this.#reader(reading, seen)));
    }
    if (swaps) Reflect.setPrototypeOf(object, this.#standIn);
    return () => {
      if (swaps) Reflect.setPrototypeOf(object, this.#prototype);
      for (const restore of restores) restore();
      this.reads = reads;
    };
  }

  #reader(reading: Reading, value: unknown): () => unknown {
    return () => {
      this.reads[reading] = true;
      return value;
    };
  }
}

/** What decides which fields are watched during one call of a getter. */
interface GetterCall {
  /** Whether the getter is one that a derived class has from its source. */
  readonly isInherited: boolean;
  readonly requiredByDefault: boolean;
  /** Whether the getter is known to read a field that the class has kept. */
  readonly readsKept: boolean;
  readonly unloaded: readonly string[];
}

function watchesOf(type: Class, model: ClassModel, call: GetterCall): Watch[] {
  const { isInherited, requiredByDefault, readsKept, unloaded } = call;
  const watchOf = (one: LeftOutField): Watch => ({
    property: one.field.property,
    ifMissing: one.field.partial || isRequired(one, requiredByDefault) ? 'unknown' : 'leftOut',
    fallback: one.value,
  });
  const fields = [...model.fields.values()].filter(({ computed }) => !computed);
  const lacking = [
    ...(isInherited ? leftOutFields(type).map(watchOf) : []),
    // A closed field keeps its default, which is not the client's value either.
    ...fields.flatMap(({ closedBy, property }): Watch[] => {
      const field = closedBy && modelOf(type).fields.get(property);
      return field ? [{ ...watchOf({ field, value: undefined }), ifPresent: 'leftOut' }] : [];
    }),
  ];
  const ifPresent =
    !readsKept && lacking.some((one) => (one.ifPresent ?? one.ifMissing) === 'leftOut')
      ? 'kept'
      : undefined;
  const kept = fields.flatMap(({ property, partial, closedBy }): Watch[] => {
    const ifMissing =
      (partial && isInherited) || unloaded.includes(property) ? 'unknown' : ifPresent;
    return ifMissing && !closedBy ? [{ property, ifMissing, ifPresent }] : [];
  });
  return [...lacking, ...kept];
}

/**
 * For a getter of a class that lacks fields: calls it once, on the object itself, and notes which
 * fields it reads. Its result does not count if it reads an unsent field of a partial class, a
 * left-out or closed field that is required, or nothing but left-out and closed fields.
 */
export function sourceGetterReader<R extends RunInfo>(
  type: Class,
  model: ClassModel,
  { constraints }: FieldModel,
  read: AccessorReader<R>,
): AccessorReader<R> {
  const fields = [...model.fields.values()].filter((field) => !field.computed);
  const isOwn = constraints.length > 0 && !constraints.some(({ fromSource }) => fromSource);
  const isInherited = !isOwn && (model.leftOut.size > 0 || fields.some(({ partial }) => partial));
  const alwaysLacks = isInherited || fields.some(({ closedBy }) => closedBy);
  // What an accessor holds can be read without it, so such a field is assumed to be read.
  let readsKept = fields.some(
    ({ property, closedBy }) => !closedBy && descriptorOf(type.prototype as object, property)?.set,
  );
  const watchers = new Map<string, Watcher>();

  return (given, run) => {
    const unloaded = unloadedFields.get(given) ?? [];
    if (!alwaysLacks && unloaded.length === 0) return read(given, run);
    // A frozen object cannot be intercepted, but one that inherits from it can.
    const object = Object.isExtensible(given) ? given : (Object.create(given) as object);
    const requiredByDefault = run.root.requiredByDefault === true;
    const watcher = getOrSet(
      watchers,
      `${requiredByDefault} ${readsKept} ${unloaded.join()}`,
      () =>
        new Watcher(
          type,
          watchesOf(type, model, { isInherited, requiredByDefault, readsKept, unloaded }),
        ),
    );
    const stop = watcher.watch(object);
    const { reads } = watcher;
    try {
      const value = read(object, run);
      return reads.unknown || (reads.leftOut && !reads.kept && !readsKept) ? SKIPPED : value;
    } catch (error) {
      if (reads.unknown || reads.leftOut) return SKIPPED;
      throw error;
    } finally {
      stop();
      // Left-out fields never change, so a getter that gets past them once always does.
      readsKept ||= reads.kept;
    }
  };
}
