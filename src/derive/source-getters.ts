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

function watchesOf(type: Class, requiredByDefault: boolean, watchesKept: boolean): Watch[] {
  const leftOut = leftOutFields(type).map((one): Watch => ({
    property: one.field.property,
    ifMissing: one.field.partial || isRequired(one, requiredByDefault) ? 'unknown' : 'leftOut',
    fallback: one.value,
  }));
  const ifPresent =
    watchesKept && leftOut.some((one) => one.ifMissing === 'leftOut') ? 'kept' : undefined;
  const kept = [...modelOf(type).fields.values()].flatMap(
    ({ property, computed, partial }): Watch[] => {
      const ifMissing = partial ? 'unknown' : ifPresent;
      return ifMissing && !computed ? [{ property, ifMissing, ifPresent }] : [];
    },
  );
  return [...leftOut, ...kept];
}

/**
 * For a getter that a derived class has from its source: calls it once, on the object itself, and
 * notes which fields it reads. Its result does not count if it reads an unsent field of a partial
 * class, a left-out field that the source requires, or nothing but left-out fields.
 */
export function sourceGetterReader<R extends RunInfo>(
  type: Class,
  model: ClassModel,
  { constraints }: FieldModel,
  read: AccessorReader<R>,
): AccessorReader<R> {
  const { fields, leftOut } = model;
  const kept = [...fields.values()].filter((field) => !field.computed);
  const isOwn = constraints.length > 0 && !constraints.some(({ fromSource }) => fromSource);
  if (isOwn || (leftOut.size === 0 && !kept.some(({ partial }) => partial))) return read;
  // What an accessor holds can be read without it, so such a field is assumed to be read.
  let readsKept = kept.some((field) => descriptorOf(type.prototype as object, field.property)?.set);
  const watchers: (Watcher | undefined)[] = [];

  return (given, run) => {
    // A frozen object cannot be intercepted, but one that inherits from it can.
    const object = Object.isExtensible(given) ? given : (Object.create(given) as object);
    const requiredByDefault = run.root.requiredByDefault === true;
    const watcher = (watchers[Number(requiredByDefault) + 2 * Number(readsKept)] ??= new Watcher(
      type,
      watchesOf(type, requiredByDefault, !readsKept),
    ));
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
