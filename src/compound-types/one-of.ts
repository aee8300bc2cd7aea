import type { PlanCheck } from '../check/check-planner';
import type { Check } from '../check/object-check';
import type { FieldKey } from '../paths/path-keys';
import type { Position } from '../positions/position';
import { mismatchOf, reportAt, REQUIRED } from '../read/binding-errors';
import { inputFieldsOf } from '../read/object-plan';
import type { ReadPlanner } from '../read/read-planner';
import { isRecord, type Read, type ReadMethods } from '../read/reader';
import { type Class, classOfInstance } from '../reflection/classes';
import { getOwn, setOwn, tryGet } from '../reflection/properties';
import { Unbound } from '../run/unbound';
import { objectType } from '../types/object';
import { classesOf, classOfValue, memberForTag } from '../types/queries';
import { hasObjectShape } from '../types/shapes';
import { enumType } from '../types/single/enum';
import { type Fields, type Infer, TypeToken } from '../types/token';
import type { TypeDef } from '../types/type-def';
import type { TypeOfKind, ValueType } from '../types/value-type';

type Members = Readonly<Record<string, Class | (() => Class) | Fields>>;

/** How one class of a `oneOf` is read. */
export interface UnionMember extends ReadMethods {
  /** Whether the class has a field for the tag. If not, the reader puts the tag on the instance. */
  readonly bindsTag: boolean;
}

/** Makes the reader for a `oneOf`. */
export function unionReader(tag: string, members: ReadonlyMap<string, UnionMember>): Read {
  const type = enumType([...members.keys()]);
  const tagKey: FieldKey = { property: tag, wireName: tag, type, order: 0 };
  const wrongTag = mismatchOf(type);

  return (input, run, depth) => {
    if (!isRecord(input)) return undefined;
    const sent = getOwn(input, tag);
    const member = memberForTag(members, sent);
    if (!member) {
      const wording = sent === undefined || sent === null ? REQUIRED : wrongTag;
      reportAt(run, run.cursor.pathAt(depth).child(tagKey), wording, sent);
      return Unbound.FAILED;
    }
    const target = member.read(input, run, depth) as Record<string, unknown> | undefined;
    if (target && !member.bindsTag && tryGet(target, tag) === undefined) setOwn(target, tag, sent);
    return target;
  };
}

/** The readers of the classes of a `oneOf`, by the value of the tag. */
export function unionMembers(
  position: Position,
  { members }: TypeOfKind<'oneOf'>,
  planner: ReadPlanner,
): Map<string, UnionMember> {
  const entries = [...members].map(([value, owner]) => {
    const table = position.fieldsOf(owner);
    const bindsTag = inputFieldsOf(table, planner.settings.extension).some(({ isTag }) => isTag);
    const { read, readInto } = planner.classReader(table);
    return [value, { read, readInto, bindsTag }] as const;
  });
  return new Map(entries);
}

function unionCheck(type: TypeOfKind<'oneOf'>, plan: PlanCheck): Check {
  const checkOf = (owner: Class): Check | undefined => plan(objectType(owner), type.tag);
  const members = new Map(classesOf(type).map((owner) => [owner, checkOf(owner)]));
  return (value, run, depth) => {
    const own = classOfValue(type, value);
    if (own) return (members.has(own) ? members.get(own) : checkOf(own))?.(value, run, depth);
    if (run.unbound?.isPlaceholder(value)) return;
    const { field, keys } = run.cursor.pathAt(depth);
    // The app's own data may have a tag that has been retired, which is not the input's fault.
    if (run.baseline?.isUnchanged(keys)) return;
    throw new TypeError(
      `${field || 'The value'} is of none of its oneOf classes, and its "${type.tag}" names none.`,
    );
  };
}

const def: TypeDef<TypeOfKind<'oneOf'>> = {
  name: () => 'Object',
  shapes: () => ['object'],
  fits: (kinds) => kinds.includes('object'),
  resembles: hasObjectShape,
  equals: (a, b) =>
    a.tag === b.tag &&
    a.members.size === b.members.size &&
    [...a.members].every(([tag, member]) => b.members.get(tag) === member),
  classes: ({ members }) => [...members.values()],
  mapClasses: (type, change) => ({
    ...type,
    members: new Map([...type.members].map(([tag, member]) => [tag, change(member)])),
  }),
  classOf({ tag, members }, value) {
    for (const member of members.values()) {
      if (value instanceof member) return classOfInstance(value);
    }
    return memberForTag(members, getOwn(value, tag));
  },
  placeholder: () => ({}),
  reader: (position, planner) => ({
    read: unionReader(position.type.tag, unionMembers(position, position.type, planner)),
    returnsUnbound: true,
  }),
  check: unionCheck,
};

/** The type that {@link oneOf} stands for. */
export function oneOfType(tag: string, members: ReadonlyMap<string, Class>): ValueType {
  return { kind: 'oneOf', tag, members, nullable: false, def };
}

/**
 * One of several classes, chosen by the value of the key `tag`.
 * @example
 * class Order { @Field(oneOf('kind', { card: Card, bank: Bank })) method?: Card | Bank; }
 */
export function oneOf<M extends Members>(tag: string, members: M): TypeToken<Infer<M[keyof M]>> {
  if (typeof tag !== 'string' || Object.keys({ ...members }).length === 0) {
    throw new TypeError("oneOf needs a tag and a class for each value: oneOf('kind', { a: A }).");
  }
  return new TypeToken((resolve) => {
    const classes = Object.entries(members).map(([value, given]): [string, Class] => {
      const member = resolve(given);
      if (member.kind !== 'object' || member.aliases)
        throw new TypeError(`oneOf's "${value}" is not a DTO class.`);
      return [value, member.class];
    });
    return oneOfType(tag, new Map(classes));
  });
}
