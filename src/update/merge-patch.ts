// Readers that apply input to a copy of a stored value, as a JSON merge patch (RFC 7396).
import { entryReaders, mapReader } from '../compound-types/map';
import { unionMembers, unionReader } from '../compound-types/one-of';
import { undeclaredKey } from '../paths/path-keys';
import { hasValue } from '../read/bindable';
import { NOT_NULL, reportAt, reportTooDeep, REQUIRED, whyUnbound } from '../read/binding-errors';
import { construct, handleUnbound, type ObjectReadPlan } from '../read/object-reader';
import type { Merger, ReadPlanner } from '../read/read-planner';
import {
  type FieldReader,
  isRecord,
  isValue,
  type Read,
  type ReadInto,
  type ValueReader,
} from '../read/reader';
import { callSetter, hasSetter } from '../read/setters';
import { type Class, classOfInstance, findDescriptor } from '../reflection/classes';
import { getOwn, hasOnlySetter, isPlainObject, setOwn, tryGet } from '../reflection/properties';
import type { Run } from '../run/run';
import { Unbound, UnboundValues } from '../run/unbound';
import { isCompound, memberForTag } from '../types/queries';
import { typeOfValue } from '../types/shapes';
import {
  byKind,
  type CompoundKind,
  type KindTable,
  type TypeOfKind,
  type ValueType,
} from '../types/value-type';
import { tryReplace } from './blocked-values';
import { findSideEffects } from './side-effects';
import { copyStored } from './stored-copy';
import { Update } from './update';

type Instance = Record<string, unknown>;

const REMOVED = Symbol('removed');

/** The class of a `oneOf` that a patch means: that of its tag, or else that of the stored value. */
export function memberFor(
  { tag, members }: TypeOfKind<'oneOf'>,
  stored: object,
  input: unknown,
): readonly [tag: string, type: Class] | undefined {
  const matches = [...members].filter(([, type]) => stored instanceof type);
  const own = matches.filter(([, type]) => !matches.some(([, it]) => it.prototype instanceof type));
  const sent = getOwn(input, tag);
  return sent === undefined
    ? own[0]
    : memberForTag(new Map(own.map((member) => [member[0], member])), sent);
}

function mergesWith(stored: unknown, declared: ValueType, input: unknown): stored is object {
  const type = typeOfValue(declared, stored);
  if (typeof stored !== 'object' || stored === null) return false;
  if (type.kind === 'object') return stored instanceof type.class;
  return type.kind === 'oneOf' ? !!memberFor(type, stored, input) : isPlainObject(stored);
}

/**
 * Merges an object into the stored one, or else reads the input to replace it. The result is that
 * of a {@link Read}, but never `undefined`.
 */
function patchValue(
  reader: ValueReader,
  input: unknown,
  stored: unknown,
  run: Run,
  depth: number,
): unknown {
  const readInto = isRecord(input) ? reader.readInto : undefined;
  const base = readInto && mergesWith(stored, reader.type, input) ? stored : undefined;
  const read = readInto ? readInto(input, base, run, depth) : reader.read(input, run, depth);
  const result = isValue(read) ? read : whyUnbound(read, reader, input, run, depth);
  if (base || result === Unbound.FAILED) return result;
  return tryReplace(reader.position, input, stored, run, depth) ? result : Unbound.FAILED;
}

/** Whether the field could be emptied. A setter may throw for that, or keep its value. */
function clear(target: Instance, property: string): boolean {
  // Without a getter, nothing shows what a setter makes of `undefined`. It may hash it as a password.
  if (hasOnlySetter(target, property)) return false;
  try {
    target[property] = undefined;
  } catch {
    return false;
  }
  return !hasValue(target, property);
}

function patchField(
  owner: Class,
  entry: FieldReader,
  sent: unknown,
  stored: unknown,
  target: Instance,
  run: Run,
  depth: number,
): void {
  const { field, reader, required } = entry;
  const { property } = field;
  run.cursor.keys[depth] = field;
  const result = patchValue(reader, sent, stored, run, depth + 1);
  // The plan does not know the setters of a stored instance's subclass.
  if (findDescriptor(classOfInstance(target), property)?.set)
    Update.of(run).mayHaveSideEffects = true;
  // The copy may hold the stored value in an own property, which would hide the class's setter.
  if (findDescriptor(owner, property)?.set) delete target[property];
  if (isValue(result)) {
    if (hasSetter(target, property)) callSetter(result, field, sent, target, run, depth);
    else target[property] = result;
    return;
  }
  const refusesNull = required === true || field.partial;
  if (
    result === Unbound.NULL &&
    !reader.type.nullable &&
    !refusesNull &&
    !clear(target, property)
  ) {
    reportAt(run, run.cursor.pathAt(depth + 1), NOT_NULL, sent);
    return UnboundValues.of(run).addField(target, property, Unbound.FAILED);
  }
  handleUnbound(result, entry, sent, target, run, depth);
}

/** Merges into an instance. A new one starts with its defaults, and needs its required fields. */
function objectMerger(plan: ObjectReadPlan): ReadInto {
  return (input, stored, run, depth) => {
    if (!isRecord(input)) return undefined;
    if (depth >= plan.maxDepth) return reportTooDeep(run, plan.maxDepth);
    const target = (stored ?? construct(plan)) as Instance;
    const valueOf = ({ field }: FieldReader): unknown => stored && tryGet(stored, field.property);
    const initial = plan.setters.size > 0 ? plan.fields.map(valueOf) : undefined;
    for (const [index, entry] of plan.fields.entries()) {
      const given = getOwn(input, entry.field.wireName);
      const sent = given === null && entry.field.ignoresNull ? undefined : given;
      // A new object's default is replaced, not patched, since other instances may share it.
      let old = sent === undefined ? undefined : valueOf(entry);
      // An earlier setter may have put a shared object here, as in `this.limits = PLANS[name]`.
      if (initial && old !== initial[index]) old = copyStored(old, entry.field.type, run.root.view);
      if (sent !== undefined) patchField(plan.table.owner, entry, sent, old, target, run, depth);
      else if (entry.required && !stored) handleUnbound(sent, entry, sent, target, run, depth);
    }
    plan.checkKeys?.(input, run, depth);
    return target;
  };
}

/** Merges into the stored member of a `oneOf`. A member of another class replaces it. */
function unionMerger(
  type: TypeOfKind<'oneOf'>,
  { position }: ValueReader,
  planner: ReadPlanner,
): ReadInto {
  const members = unionMembers(position, type, planner);
  const newMembers = [...members].map(([tag, { readInto, bindsTag }]) => {
    const read: Read = (input, run, depth) => readInto?.(input, undefined, run, depth);
    return [tag, { read, bindsTag }] as const;
  });
  const readNew = unionReader(type.tag, new Map(newMembers));
  return (input, stored, run, depth) => {
    const [tag] = (stored && memberFor(type, stored, input)) ?? [];
    const member = tag === undefined ? undefined : members.get(tag);
    if (!member) return readNew(input, run, depth);
    const sent = getOwn(input, type.tag);
    // One class may stand for several tags, and need not have a field for them.
    if (sent !== undefined && !member.bindsTag && String(getOwn(stored, type.tag)) !== tag) {
      setOwn(stored as Instance, type.tag, sent);
      run.cursor.keys[depth] = undeclaredKey(type.tag);
      Update.of(run).markSent(run.cursor.keys, depth + 1);
    }
    return member.readInto?.(input, stored, run, depth);
  };
}

/** Merges into a map, in which `null` removes a key. */
function mapMerger(_: ValueType, { position }: ValueReader, planner: ReadPlanner): ReadInto {
  const readerFor = entryReaders(position, planner);
  const { requiredKeys } = position;
  return (input, stored, run, depth) => {
    const map = (stored ?? {}) as Instance;
    const patchers = new Map<ValueReader, ValueReader>();
    const patcherFor = (name: string): ValueReader | undefined => {
      const reader = readerFor(name);
      if (!reader || patchers.has(reader)) return reader && patchers.get(reader);
      const read: Read = (sent, _run, inner) => {
        const key = run.cursor.keys[depth] as string;
        const result = patchValue(reader, sent, getOwn(map, key), run, inner);
        // To a `Json` reader, `null` is a value.
        if (result !== Unbound.NULL && result !== null) return result;
        if (requiredKeys.includes(key)) reportAt(run, run.cursor.pathAt(inner), REQUIRED, sent);
        return REMOVED;
      };
      return patchers.set(reader, { ...reader, read }).get(reader);
    };
    const result = mapReader(patcherFor, stored ? [] : requiredKeys, planner.settings)(
      input,
      run,
      depth,
    );
    const entries = result instanceof Unbound ? result.container : result;
    if (!entries) return result;
    for (const key of Object.keys(entries)) {
      const value = (entries as Instance)[key];
      if (value === REMOVED) delete map[key];
      else setOwn(map, key, value);
    }
    return result instanceof Unbound ? Unbound.incomplete(map) : map;
  };
}

function mergeJson(patch: unknown, stored: unknown, run: Run, depth: number): unknown {
  const merges = isPlainObject(patch) && isPlainObject(stored);
  if (!merges) Update.of(run).markSent(run.cursor.keys, depth);
  if (!isPlainObject(patch)) return patch;
  const target = merges ? stored : {};
  for (const [key, inner] of Object.entries(patch)) {
    run.cursor.keys[depth] = key;
    const value = mergeJson(inner, getOwn(target, key), run, depth + 1);
    if (value === null) delete target[key];
    else setOwn(target, key, value);
  }
  return target;
}

/** Merges into a `Json` value. `read` makes sure that the patch is JSON. */
export function jsonMerger(read: Read): ReadInto {
  return (input, stored, run, depth) =>
    read(input, run, depth) === undefined ? undefined : mergeJson(input, stored, run, depth);
}

/** Merges what a converter makes of a patch. */
function convertingMerger(
  reader: ValueReader,
  converting: (read: Read) => Read,
): ReadInto | undefined {
  const { readInto } = reader;
  if (!readInto) return undefined;
  return (input, stored, run, depth) => {
    const merge: Read = (patch) =>
      isRecord(patch) ? readInto(patch, stored, run, depth) : reader.read(patch, run, depth);
    const result = converting(merge)(input, run, depth);
    const value = result instanceof Unbound ? result.container : result;
    if (!stored || value === stored || result === undefined || result === Unbound.FAILED)
      return result;
    return tryReplace(reader.position, input, stored, run, depth) ? result : Unbound.FAILED;
  };
}

const replacedWhole = (): undefined => undefined;

const MERGERS: KindTable<[ValueReader, ReadPlanner], ReadInto | undefined, CompoundKind> = {
  oneOf: unionMerger,
  map: mapMerger,
  json: (_, { read }) => jsonMerger(read),
  // A class has its merger already, and an `anyOf` passes an object on to its member for objects.
  object: (_, { readInto }) => readInto,
  anyOf: (_, { readInto }) => readInto,
  list: replacedWhole,
  parsed: replacedWhole,
  unknown: replacedWhole,
};

/** The readers of patches. A single value needs none, since it replaces the stored one whole. */
export const MERGE_PATCH: Merger = {
  root(reader, input, run) {
    const result = patchValue(reader, input, Update.of(run).copyStored(), run, 0);
    if (isValue(result) && !run.stopped) findSideEffects(result, reader.position, run);
    return result;
  },
  object: objectMerger,
  value: (reader, planner) =>
    isCompound(reader.type) ? byKind(MERGERS, reader.type, reader, planner) : undefined,
  converted: convertingMerger,
};
