import {
  allFieldsOf,
  type Class,
  classesOf,
  getOwn,
  isPlainObject,
  isRecord,
  jsonMerger,
  memberFor,
  type Position,
  reportAt,
  reportMismatch,
  REQUIRED,
  type Run,
  tryGet,
  tryReplace,
  type TypeOfKind,
  unshared,
} from '../../src/extension-api';
import { type AdaptedProperty, takesInput } from './adapted-class';
import { rebuild } from './nested-values';
import { type Context, readersAt } from './position';
import type { Transformed } from './transform';
import { undecodableIn } from './transformer-input';
import { isCustomCondition } from './validator-rules';

type Data = Record<string, unknown>;

/** The input of one object, with what class-transformer has made of it. */
export interface Reading extends Transformed {
  readonly input: Data;
  /** Whether the reader leaves out the properties that have no rule, in place of class-validator. */
  readonly whitelists: boolean;
  /** Set beneath a `@Transform`, where `input` only repeats the instance's values. */
  readonly seen?: Set<object> | undefined;
}

/** The object that is bound. */
interface Destination {
  readonly type: Class;
  readonly target: Data;
  /** Whether it was made for this input, as opposed to given by the app. */
  readonly isNew: boolean;
  readonly context: Context;
}

/** A patch for a member of a union. class-transformer takes the tag out, unless a field holds it. */
function withoutTag(sent: Data, { tag }: TypeOfKind<'oneOf'>, member: Class): Data {
  if (allFieldsOf(member).some(({ wireName }) => wireName === tag)) return sent;
  return Object.fromEntries(Object.entries(sent).filter(([key]) => key !== tag));
}

/** The new value of a field that has one already. `replace` gives the value that was sent. */
function merged(
  { hasTransform, hasType }: AdaptedProperty,
  position: Position,
  { sent, old, holder, context }: { sent: unknown; old: unknown; holder: object; context: Context },
  replace: () => unknown,
  run: Run,
  depth: number,
): unknown {
  const { type } = position;
  const canMerge = !hasTransform && isRecord(sent);
  if (canMerge && type.kind === 'object' && old instanceof type.class) {
    const nested = run.baseline ? old : unshared(old, holder);
    readersAt(position, type.class, context).readInto?.(sent, nested, run, depth);
    return nested;
  }
  if (!run.baseline) return replace();
  if (canMerge && type.kind === 'oneOf' && isRecord(old)) {
    const [, member] = memberFor(type, old, sent) ?? [];
    if (member) {
      readersAt(position, member, context).readInto?.(
        withoutTag(sent, type, member),
        old,
        run,
        depth,
      );
      return old;
    }
  }
  if (canMerge && !hasType && isPlainObject(old))
    return jsonMerger((patch) => patch)(sent, old, run, depth);
  return tryReplace(position, sent, old, run, depth) ? replace() : old;
}

/** Gives the bound object the value that class-transformer has made for one of their fields. */
export function copyField(
  property: AdaptedProperty,
  position: Position,
  { input, instance, whitelists, seen }: Reading,
  { type, target, isNew, context }: Destination,
  run: Run,
  depth: number,
): void {
  const { field, rules, hasTransform, hasType, hasSetter } = property;
  const name = field.property;
  const sent = getOwn(input, field.wireName);
  const isUnsent = sent === undefined;
  if (isUnsent && !isNew && run.baseline) return;
  if ((isUnsent || sent === null) && position.isRequired)
    return reportAt(run, run.cursor.pathAt(depth), REQUIRED, sent);
  if ((isUnsent && (property.isPartial || !isNew)) || (whitelists && rules.length === 0)) {
    if (isNew) Reflect.deleteProperty(target, name);
    return;
  }
  const isTaken = takesInput(type, property, context.settings);
  if (!isUnsent && !isNew && !isTaken) return;
  const garbled =
    run.input?.isText &&
    (hasTransform || classesOf(field.type).length === 0) &&
    undecodableIn(sent);
  if (garbled) {
    const reader = { position, type: position.type, read: () => undefined, blankIsNull: false };
    return reportMismatch(reader, garbled, run, depth);
  }

  if (hasSetter ? isUnsent || !isTaken : !Object.hasOwn(instance, name)) return;
  // A setter may change its value, so it gets what was sent and not what it made of that.
  const value = hasSetter && !hasTransform && !hasType ? sent : instance[name];
  // Under `@ValidateIf` the whitelist is left to class-validator, but it gets none for a stored object.
  const isDeferred = isNew && !run.baseline && rules.some(isCustomCondition);
  const nesting = {
    context,
    whitelists: whitelists && property.isNested && !isDeferred,
    seen: seen ?? (hasTransform ? new Set<object>() : undefined),
  };
  // A default is the app's own object, and is kept. Under some of class-transformer's options, a
  // field with another wire name also takes input by its property's name.
  const isDefault = !hasTransform && ((isUnsent && getOwn(input, name) === undefined) || !isTaken);
  const replace = (): unknown =>
    isDefault ? value : rebuild(value, sent, position, nesting, run, depth);
  const values = { sent, old: isNew ? undefined : tryGet(target, name), holder: target, context };
  const result = isNew ? replace() : merged(property, position, values, replace, run, depth);
  // The copy may hold the stored value in an own property, which would hide the class's setter.
  if (hasSetter && run.baseline) Reflect.deleteProperty(target, name);
  target[name] = result;
}
