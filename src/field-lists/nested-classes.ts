import { withName } from '../paths/path-keys';
import { FieldFilter, type FieldLists, type ListName } from '../positions/field-filter';
import { type FieldTable, Position, type Scope } from '../positions/position';
import type { Class } from '../reflection/classes';
import { objectType } from '../types/object';
import { classesOf, hasFields, isContainer } from '../types/queries';
import { parsePattern } from './field-patterns';
import { resolvePattern } from './resolve-pattern';

/** A position, with its path as a field list would name it: `items[*]`. */
export interface NamedPosition {
  readonly at: Position;
  readonly path: string;
  /** Whether `cascading` would reach it. */
  readonly cascades: boolean;
}

/** A class that is bound beneath the root. */
export interface NestedClass extends NamedPosition {
  readonly owner: Class;
}

/** The positions one step further in. A map has one, for the keys that no list names. */
function positionsIn(outer: NamedPosition): NamedPosition[] {
  const { at, path } = outer;
  if (at.members[0] !== at) return at.members.map((member) => ({ ...outer, at: member }));
  if (isContainer(at.type)) return [{ ...outer, at: at.element(), path: `${path}[*]` }];
  return at.fields
    .filter(({ field }) => !field.computed)
    .map((inner) => ({
      at: inner,
      path: withName(path, inner.field.property),
      cascades: outer.cascades && inner.field.cascade,
    }));
}

/** The classes in the fields of a binder's type that take input. A recursive one is entered once. */
export function nestedClassesOf(scope: Scope): NestedClass[] {
  const found: NestedClass[] = [];
  const entered = new Set<FieldTable>();
  const visit = (named: NamedPosition, isNested: boolean): void => {
    const { at } = named;
    if (at.isBlocked || at.converter) return;
    if (!hasFields(at.type)) return positionsIn(named).forEach((inner) => visit(inner, isNested));
    for (const owner of classesOf(at.type)) {
      const nested = { ...named, owner, at: at.withType(objectType(owner), at.filter) };
      if (isNested) found.push(nested);
      const table = nested.at.fieldsOf(owner);
      if (entered.has(table)) continue;
      entered.add(table);
      for (const inner of positionsIn(nested)) visit(inner, true);
    }
  };
  visit({ at: Position.root(scope), path: '', cascades: true }, false);
  return found;
}

/** The paths at which `wanted` blocks or requires a value, and `actual` lets it through. */
function gapsBetween(wanted: NamedPosition, actual: NamedPosition, depth: number): string[] {
  if (actual.at.isBlocked) return [];
  if (wanted.at.isBlocked) return [actual.path];
  const actuals = positionsIn(actual);
  const inner = (wanted.at.filter?.leadsFurther ? positionsIn(wanted) : []).flatMap((one, index) =>
    gapsBetween(one, actuals[index] as NamedPosition, depth + 1),
  );
  const isOptional = depth > 0 && wanted.at.isRequired && !actual.at.isRequired;
  return inner.length === 0 && isOptional ? [actual.path] : inner;
}

/** The paths that a list would block or require in a nested class, if that were the root. */
export function lostPaths(list: ListName, texts: readonly string[], nested: NestedClass): string[] {
  const { type, view } = nested.at;
  const use = {
    view,
    denies: list === 'disallowed',
    takesWireNames: true,
    isShared: true,
    takesRootKeys: false,
  };
  const paths = texts.flatMap((text) => resolvePattern(parsePattern(text), type, use).paths);
  const lists: FieldLists = { allowed: [], disallowed: [], required: [], converters: new Map() };
  if (list === 'allowed') lists.allowed.push(paths);
  else lists[list].push(...paths);
  const at = Position.root({ type, view, filter: FieldFilter.of(lists) });
  return gapsBetween({ ...nested, at }, nested, 0);
}
