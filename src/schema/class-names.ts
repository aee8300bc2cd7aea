import { modelOf } from '../declare/class-model';
import { Default } from '../declare/groups';
import type { Class } from '../reflection/classes';
import { Definition } from './definitions';
import type { SchemaPosition } from './position';
import type { View } from './settings';

/** The key and the value that select a class in a `oneOf`. */
export type Tag = readonly [key: string, value: string];

/**
 * An empty definition for one use of a class. Its qualifier, such as `OnCreate` or `Form`, is added
 * to the name if another use of the class has a different schema.
 */
export function definitionFor(
  type: Class,
  { groups, isPatch }: SchemaPosition,
  view: View,
  tag?: Tag,
): Definition {
  const { source, partial } = modelOf(type);
  const derivedName = partial ? `Partial${type.name}` : `${type.name}Subset`;
  const words = [...groups].flatMap((group) => (group === Default ? [] : [group.name]));
  if (groups.size === 0) words.push('Unchecked');
  if (tag) words.push(tag[1].charAt(0).toUpperCase() + tag[1].slice(1));
  if (isPatch) words.push('Patch');
  if (view === 'text') words.push('Form');
  if (view === 'response') words.push('Response');
  return new Definition(source?.name === type.name ? derivedName : type.name, words.join(''));
}
