// Nothing converts the values that class-transformer reads, so one need not be of its position's type.
import {
  type Class,
  type FieldModel,
  type FieldPosition,
  type FieldTable,
  getOrSet,
  isContainer,
  type Position,
  type ReadMethods,
  type ReadPlanner,
} from '../../src/extension-api';
import { type AdaptedClass, adaptedClassOf } from './adapted-class';
import type { AdapterSettings } from './options';

/** What the readers of one binder share. */
export interface Context {
  readonly settings: AdapterSettings;
  readonly planner: ReadPlanner;
}

/** The position of a field, unless `omitOf` or `@Ignore` has left it out. */
export function fieldAt(table: FieldTable, { property }: FieldModel): FieldPosition | undefined {
  return table.all.find(({ field }) => field.property === property);
}

/** The positions of the fields that only their decorators declare. */
export function theirFields({ own, all }: FieldTable): readonly FieldPosition[] {
  return all.slice(own.length);
}

/** The position of an element or an entry. A list may have been sent where none is declared. */
export function elementAt(position: Position, key?: string | number): Position {
  return isContainer(position.type)
    ? position.element(typeof key === 'string' ? key : undefined)
    : position;
}

/** The position of an object, which may have been sent in place of a list of them. */
export function objectAt(position: Position): Position {
  return isContainer(position.type) ? objectAt(position.element()) : position;
}

/** The readers of a class at a position. */
export function readersAt(position: Position, type: Class, { planner }: Context): ReadMethods {
  return planner.classReader(position.fieldsOf(type));
}

const byTable = new WeakMap<FieldTable, AdaptedClass>();

/** What they declare about a class, with each moved field as this binder sees it. */
export function propertiesAt(table: FieldTable): AdaptedClass {
  return getOrSet(byTable, table, () => {
    const all = [...(adaptedClassOf(table.owner) ?? [])];
    return new Map(
      all.map(([name, one]) => [
        name,
        { ...one, field: table.model.fields.get(name) ?? one.field },
      ]),
    );
  });
}
