import type { GroupSet } from '../check/group-order';
import { modelOf } from '../declare/class-model';
import { Default } from '../declare/groups';
import type { Class } from '../reflection/classes';
import { Definition } from './definitions';
import type { View } from './scalar-schemas';

/** What selects a class in a union. */
export type Tag = readonly [key: string, value: string];

/** An empty definition for one use of a class, with the words that tell it from other uses. */
export function definitionFor(type: Class, groups: GroupSet, view: View, tag?: Tag): Definition {
  const { source, partial } = modelOf(type);
  const derivedName = partial ? `Partial${type.name}` : `${type.name}Subset`;
  const words = [...groups].flatMap((group) => (group === Default ? [] : [group.name]));
  if (groups.size === 0) words.push('Unchecked');
  if (tag) words.push(tag[1].charAt(0).toUpperCase() + tag[1].slice(1));
  if (view === 'text') words.push('Form');
  return new Definition(source?.name === type.name ? derivedName : type.name, words.join(''));
}
