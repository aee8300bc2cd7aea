import {
  allFieldsOf,
  classOfInstance,
  entriesOf,
  type FieldModel,
  type FieldTable,
  getOwn,
  isDecorated,
  isPlainObject,
  isRecord,
  isValue,
  type Position,
  reportAt,
  reportTooDeep,
  REQUIRED,
  type Run,
  sampleOf,
  setOwn,
  UnboundValues,
  UNKNOWN_FIELD,
} from '../../src/extension-api';
import { adaptedClassOf } from './adapted-class';
import { type Context, elementAt, objectAt, readersAt, theirFields } from './position';
import { WorkBudget } from './work-budget';

type Data = Record<string, unknown>;

// A `@Transform` that calls `JSON.parse` can give a value that is deep enough to overflow the stack.
const MAX_TRANSFORMED_DEPTH = 1000;

/** What holds for all that is beneath one field. */
interface Nesting {
  readonly context: Context;
  /** Whether the reader leaves out the properties that have no rule, in place of class-validator. */
  readonly whitelists: boolean;
  /** Set beneath a `@Transform`, whose result need not resemble the input and may have cycles. */
  readonly seen: Set<object> | undefined;
}

/** The input of a nested object that class-transformer has already made. */
export class NestedInput {
  readonly refused: readonly FieldModel[] = [];

  constructor(
    readonly input: Data,
    readonly instance: Data,
    readonly whitelists: boolean,
    readonly seen: Set<object> | undefined,
  ) {}
}

/** The input that an object from a `@Transform` stands for: its values, under their wire names. */
function inputOf(instance: Data, { owner, model }: FieldTable): Data {
  const defaults = sampleOf(owner);
  const input = Object.fromEntries(Object.entries(instance).filter(([key]) => !(key in defaults)));
  for (const { property, wireName, computed } of allFieldsOf(owner, model)) {
    const value = computed ? undefined : (getOwn(input, wireName) ?? instance[property]);
    delete input[property];
    if (value !== undefined) setOwn(input, wireName, value);
  }
  return input;
}

function rebuildObject(
  instance: Data,
  sent: unknown,
  position: Position,
  nesting: Nesting,
  run: Run,
  depth: number,
): unknown {
  const type = classOfInstance(instance);
  const properties = adaptedClassOf(type);
  const isAdapted = properties !== undefined;
  if (!isAdapted && !isDecorated(type)) return instance;
  const { whitelists, seen, context } = nesting;
  const { maxBytes, unknownFields } = context.planner.settings;
  const hasLists = position.mayHoldBlocked || position.isRequired;
  if (seen && !hasLists && !isDecorated(type) && unknownFields !== 'reject') {
    // The app's own code has made this object, perhaps with arguments, so it is kept.
    const budget = WorkBudget.of(run, maxBytes);
    budget.spendOnRules(properties?.values() ?? [], ({ field }) =>
      getOwn(instance, field.property),
    );
    for (const inner of theirFields(position.fieldsOf(type))) {
      const { field } = inner;
      run.cursor.keys[depth] = field;
      const value = getOwn(instance, field.property);
      const rebuilt = rebuild(value, undefined, inner, nesting, run, depth + 1);
      if (!Object.is(rebuilt, value)) instance[field.property] = rebuilt;
    }
    return instance;
  }
  const input = !seen && isRecord(sent) ? sent : inputOf(instance, position.fieldsOf(type));
  const given = isAdapted ? new NestedInput(input, instance, whitelists, seen) : input;
  const target = readersAt(position, type, context).read(given, run, depth);
  if (!isValue(target)) return undefined;
  // A discriminator that class-transformer was told to keep.
  const tag = position.type.kind === 'oneOf' && !isAdapted ? position.type.tag : undefined;
  if (tag && Object.hasOwn(instance, tag)) (target as Data)[tag] ??= instance[tag];
  return target;
}

function rebuildContainer(
  container: object,
  sent: unknown,
  position: Position,
  nesting: Nesting,
  run: Run,
  depth: number,
): unknown {
  const entries: [string | number, unknown][] = [];
  let isChanged = false;
  for (const [key, element] of entriesOf(container)) {
    const inner = elementAt(position, key);
    run.cursor.keys[depth] = key;
    if (position.type.kind === 'map' && inner.isBlocked) {
      const path = run.cursor.pathAt(depth + 1);
      UnboundValues.of(run).suppressed.add(path);
      if (nesting.context.planner.settings.unknownFields === 'reject')
        reportAt(run, path, UNKNOWN_FIELD, element);
      isChanged = true;
      continue;
    }
    const rebuilt = rebuild(element, getOwn(sent, key), inner, nesting, run, depth + 1);
    isChanged ||= !Object.is(rebuilt, element);
    entries.push([key, rebuilt]);
  }
  for (const key of position.requiredKeys) {
    if (!entries.some(([sentKey]) => sentKey === key))
      reportAt(run, run.cursor.pathAt(depth).child(key), REQUIRED, undefined);
  }
  if (!isChanged) return container;
  if (container instanceof Map) return new Map(entries);
  if (isPlainObject(container)) return Object.fromEntries(entries);
  const elements = entries.map(([, element]) => element);
  return container instanceof Set ? new Set(elements) : elements;
}

/** Whether the value is a list, a `Set`, a `Map` or a record. */
export function isCollection(value: object): boolean {
  return (
    Array.isArray(value) || value instanceof Set || value instanceof Map || isPlainObject(value)
  );
}

/**
 * Gives a value that class-transformer has made, with each DTO in it read again by the binder. That
 * applies the field lists and `unknownFields`, and converts the fields that have been moved.
 */
export function rebuild(
  value: unknown,
  sent: unknown,
  position: Position,
  nesting: Nesting,
  run: Run,
  depth: number,
): unknown {
  const { seen } = nesting;
  if (typeof value !== 'object' || value === null || seen?.has(value) || run.stopped) return value;
  if (depth > MAX_TRANSFORMED_DEPTH)
    return reportTooDeep(run, nesting.context.planner.settings.maxDepth);
  seen?.add(value);
  return isCollection(value)
    ? rebuildContainer(value, sent, position, nesting, run, depth)
    : rebuildObject(value as Data, sent, objectAt(position), nesting, run, depth);
}
