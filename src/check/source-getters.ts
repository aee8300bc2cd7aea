import { modelOf } from '../declare/class-model';
import { sourcesOf } from '../declare/derived-classes';
import type { FieldModel } from '../declare/field-model';
import type { Class } from '../reflection/classes';
import { descriptorOf, tryGet } from '../reflection/properties';
import type { Run } from '../run/run';
import { readField } from './accessors';

/** Stands for the value of a getter whose rules cannot be checked. */
export const SKIPPED: unique symbol = Symbol('skipped');

/** A field that `pickOf` or `omitOf` left out, as its source class has it. */
interface LeftOutField {
  readonly field: FieldModel;
  /** Its default. */
  readonly value: unknown;
}

function defaultsOf(type: Class): object {
  try {
    return new (type as new () => object)();
  } catch {
    // Only binding needs a constructor that works without arguments.
    return {};
  }
}

function leftOutFields(type: Class): LeftOutField[] {
  const sources = sourcesOf(type);
  const samples = new Map<Class, object>();
  return [...modelOf(type).leftOut].flatMap((property) => {
    const source = sources.find((one) => modelOf(one).fields.has(property));
    const field = source && modelOf(source).fields.get(property);
    if (!source || !field || field.computed) return [];
    const sample = samples.get(source) ?? defaultsOf(source);
    samples.set(source, sample);
    return [{ field, value: tryGet(sample, property) }];
  });
}

function isRequired({ field, value }: LeftOutField, run: Run): boolean {
  return (
    (field.required ?? (run.root.requiredByDefault === true && value === undefined)) ||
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

/** Reads a getter, or gives `SKIPPED`. What the getter throws is passed on. */
export type GetterReader = (object: object, run: Run) => unknown;

/**
 * For a getter that a derived class has from its source: calls it once, on the object itself, and
 * notes which fields it reads. Its result does not count if it reads an unsent field of a partial
 * class, a left-out field that the source requires, or nothing but left-out fields.
 */
export function sourceGetterReader(type: Class, getter: FieldModel): GetterReader | undefined {
  const model = modelOf(type);
  const { property, computed, constraints } = getter;
  const isOwn = constraints.length > 0 && !constraints.some(({ fromSource }) => fromSource);
  if (!model.source || !computed || isOwn) return undefined;
  const kept = [...model.fields.values()].filter((field) => !field.computed);
  // What an accessor holds can be read without it, so such a field is assumed to be read.
  let readsKept = kept.some((field) => descriptorOf(type.prototype as object, field.property)?.set);
  const partial = kept.filter((field) => field.partial);
  let leftOut: LeftOutField[] | undefined;

  return (given, run) => {
    // A frozen object cannot be intercepted, but one that inherits from it can.
    const object = Object.isExtensible(given) ? given : (Object.create(given) as object);
    const reads = { unknown: false, leftOut: false, kept: readsKept };
    const restores: (() => void)[] = [];
    const note = (name: string, kind: keyof typeof reads, value: unknown): void => {
      const read = (): unknown => {
        reads[kind] = true;
        return value;
      };
      restores.push(intercept(object, name, read));
    };
    let hasOptional = false;
    for (const one of (leftOut ??= leftOutFields(type))) {
      if (tryGet(object, one.field.property) !== undefined) continue;
      const isUnknown = one.field.partial || isRequired(one, run);
      hasOptional ||= !isUnknown;
      note(one.field.property, isUnknown ? 'unknown' : 'leftOut', one.value);
    }
    const watchesKept = hasOptional && !readsKept;
    for (const field of watchesKept ? kept : partial) {
      const value = tryGet(object, field.property);
      if (field.partial && value === undefined) note(field.property, 'unknown', value);
      else if (watchesKept) note(field.property, 'kept', value);
    }
    try {
      const value = readField(object, property, run);
      return reads.unknown || (reads.leftOut && !reads.kept) ? SKIPPED : value;
    } catch (error) {
      if (reads.unknown || reads.leftOut) return SKIPPED;
      throw error;
    } finally {
      for (const restore of restores) restore();
      // Left-out fields never change, so a getter that gets past them once always does.
      readsKept ||= reads.kept;
    }
  };
}
