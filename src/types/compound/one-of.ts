import { type Class, classOfInstance } from '../../reflection/classes';
import { getOwn } from '../../reflection/properties';
import { hasObjectShape } from '../shapes';
import { type Fields, type Infer, TypeToken } from '../token';
import type { TypeDef } from '../type-def';
import type { TypeOfKind, ValueType } from '../value-type';

type Members = Readonly<Record<string, Class | (() => Class) | Fields>>;

/** What a map has for the value of a tag. The number `1` selects the member `'1'`, as text would. */
export function memberForTag<M>(members: ReadonlyMap<string, M>, tag: unknown): M | undefined {
  const isTag = typeof tag === 'string' || typeof tag === 'number' || typeof tag === 'boolean';
  return isTag ? members.get(`${tag}`) : undefined;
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
      if (member.kind !== 'object') throw new TypeError(`oneOf's "${value}" is not a DTO class.`);
      return [value, member.class];
    });
    return oneOfType(tag, new Map(classes));
  });
}
