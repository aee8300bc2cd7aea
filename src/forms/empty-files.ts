import { holdsFiles } from '../model/reachable';
import type { Position } from '../positions/position';
import { EMPTY_FILE, type FormNode, isEmptyNode, isIndex, leafOf } from './form-tree';

/** Takes the items that match out of a list, and gives the places that they had. */
function takeOut<T>(items: T[], matches: (item: T) => boolean): number[] {
  const places: number[] = [];
  let kept = 0;
  items.forEach((item, place) => {
    if (matches(item)) places.push(place);
    else items[kept++] = item;
  });
  items.length = kept;
  return places;
}

/**
 * Takes the empty file inputs out of a tree, with the nodes that only led to them, so that they
 * count as not sent. A node notes where they were, in case it is a list. Gives whether it is empty.
 */
export function removeEmptyFiles(node: FormNode): boolean {
  const names = [...node.children].flatMap(([name, child]) =>
    removeEmptyFiles(child) ? name : [],
  );
  for (const name of names) node.children.delete(name);
  const indices = names.filter(isIndex);
  const values = takeOut(node.values, (value) => value === EMPTY_FILE);
  const appended = takeOut(node.appended, removeEmptyFiles);
  if (indices.length + values.length + appended.length > 0)
    node.emptyFiles = { indices, values, appended };
  return isEmptyNode(node);
}

/**
 * What keeps the place of an element that was nothing but empty file inputs, or `undefined` if the
 * list does not need it. A list of files that takes no `null` is just the files that were chosen,
 * unless it is a column of a table.
 */
export function fillerFor(list: FormNode, position: Position): FormNode | undefined {
  if (!list.emptyFiles || position.type.kind !== 'list' || position.isConverted) return undefined;
  const { type, members } = position.element();
  if (members.some((member) => member.type.kind === 'file'))
    return type.nullable || list.isColumn ? leafOf(null) : undefined;
  return holdsFiles(type) ? leafOf(type.kind === 'list' ? [] : {}) : undefined;
}

/** The nodes, with the filler at each of these places, which are in ascending order. */
export function withFiller(
  nodes: readonly FormNode[],
  places: readonly number[],
  filler: FormNode,
): FormNode[] {
  const all: FormNode[] = [];
  let next = 0;
  for (const node of nodes) {
    for (; places[next] === all.length; next++) all.push(filler);
    all.push(node);
  }
  return [...all, ...places.slice(next).map(() => filler)];
}
