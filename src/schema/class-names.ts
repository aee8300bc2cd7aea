import { modelOf } from '../model/class-model';
import { schemaNameOf } from '../model/declarations';
import { Default } from '../model/groups';
import type { Class } from '../reflection/classes';
import { Definition } from './definitions';
import type { Side } from './settings';
import type { Subject } from './subject';

/** The key and the value that select a class in a `oneOf`. */
export type Tag = readonly [key: string, value: string];

/** The class whose name a class goes by. One from `partialOf` or `pickOf` has none of its own. */
function namesakeOf(type: Class): Class {
  const { source } = modelOf(type);
  return source?.name === type.name && !schemaNameOf(type) ? namesakeOf(source) : type;
}

/** What is added to a name whose schema for a side differs from that of JSON input. */
export function qualifierOf(side: Side): string {
  return side === 'text' ? 'Form' : side === 'response' ? 'Response' : '';
}

/**
 * An empty definition for one use of a class. Its qualifier, such as `OnCreate` or `Form`, is added
 * to the name if another use of the class has a different schema.
 */
export function definitionFor(
  type: Class,
  { groups, isPatch }: Subject,
  side: Side,
  tag?: Tag,
): Definition {
  const words = [...groups].flatMap((group) => (group === Default ? [] : [group.name]));
  if (groups.size === 0) words.push('Unchecked');
  if (tag) words.push(tag[1].charAt(0).toUpperCase() + tag[1].slice(1));
  if (isPatch) words.push('Patch');
  const qualifier = words.join('') + qualifierOf(side);
  const namesake = namesakeOf(type);
  const name = schemaNameOf(namesake) ?? namesake.name;
  if (namesake !== type) {
    return new Definition(modelOf(type).partial ? `Partial${name}` : `${name}Subset`, qualifier);
  }
  // Every bare object of fields is called `Fields`, and has no place for `@Schema`.
  return new Definition(name, qualifier, name === 'Fields' ? undefined : type);
}
