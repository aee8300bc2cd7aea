import type { Position } from '../positions/position';
import { membersOf } from '../types/shapes';
import type { ValueType } from '../types/value-type';
import { fillerFor, withFiller } from './empty-files';
import { separatorAt } from './form-fields';
import { type FormNode, hasParts, isIndex, leafOf } from './form-tree';
import { type KeySource, takesHtmlForms } from './form-values';

/** One element of a list, with the index that the client gave it, if any. */
type Element = readonly [index: string | undefined, node: FormNode];

const byIndex = ([a]: [string, FormNode], [b]: [string, FormNode]): number =>
  a.length - b.length || (a < b ? -1 : 1);

function isEmptyString(node: FormNode): boolean {
  return node.values.length === 1 && node.values[0] === '' && !hasParts(node);
}

function isEmptyInput(element: Element | undefined): boolean {
  if (!element) return false;
  const [index, node] = element;
  return index === undefined && isEmptyString(node);
}

/** Whether `''` is one of the type's declared values, or stands for a `null` that the type takes. */
function declaresEmpty(type: ValueType, emptyAsNull = false): boolean {
  if (type.nullable || type.kind === 'json') return true;
  if (type.kind === 'anyOf')
    return type.members.some((member) => declaresEmpty(member, emptyAsNull));
  return !emptyAsNull && type.kind === 'enum' && type.values.includes('');
}

/** For a list in which `''` is no value, so that an empty input cannot be a choice. */
function withoutHiddenInputs(elements: Element[]): Element[] {
  // Rails and many widgets put an empty hidden input before a group of choices, or before each.
  if (isEmptyInput(elements[0])) return elements.filter((element) => !isEmptyInput(element));
  // Some put it last. One in between is a gap in a row of inputs, and dropping it would move values.
  return isEmptyInput(elements.at(-1)) ? elements.slice(0, -1) : elements;
}

/**
 * A client may mean `''` in a list of strings, so only two spellings count as a hidden input: an
 * empty input that stands alone, and Rails' single empty `tags[]` before or after the choices.
 */
function withoutHiddenString(elements: Element[], node: FormNode): Element[] {
  const chosen = elements.filter((element) => !isEmptyInput(element));
  const isSpelledSo = chosen.length === 0 || node.appended.length === elements.length;
  return isSpelledSo && chosen.length === elements.length - 1
    ? withoutHiddenInputs(elements)
    : elements;
}

/** Whether an empty input, alone under a list's key, means that the list was left unset. */
export function isUnsetList(position: Position, source: KeySource): boolean {
  const { type } = position;
  // Splitting nothing gives an empty list.
  if (source === 'headers' || separatorAt(position) !== undefined) return false;
  return type.kind === 'list' && membersOf(type.element).every(({ kind }) => kind !== 'string');
}

/** Indices only give the order, so that `ids[999999999]` makes no huge array. */
function inOrder(
  { isParsedList }: FormNode,
  indexed: [string, FormNode][],
  others: FormNode[],
): Element[] {
  return [
    ...indexed
      .sort(byIndex)
      .map(([name, child]): Element => [isParsedList ? undefined : name, child]),
    ...others.map((child): Element => [undefined, child]),
  ];
}

/** All that was sent for a list. An empty file input keeps its place, so that no other file moves. */
function sentElements(node: FormNode, position: Position): Element[] {
  const { children, appended, emptyFiles } = node;
  const values = node.values.map(leafOf);
  const sent = inOrder(node, [...children], [...values, ...appended]);
  const filler = fillerFor(node, position);
  if (!emptyFiles || !filler || sent.every(isEmptyInput)) return sent;
  const missing = emptyFiles.indices.filter((index) => !children.has(index));
  const elements = inOrder(
    node,
    [...children, ...missing.map((index): [string, FormNode] => [index, filler])],
    [
      ...withFiller(values, emptyFiles.values, filler),
      ...withFiller(appended, emptyFiles.appended, filler),
    ],
  );
  // Spare inputs at the end move nothing, so only a list that declares `null` keeps them.
  if (filler.values[0] === null && position.element().type.nullable) return elements;
  return elements.slice(0, elements.findLastIndex(([, child]) => child !== filler) + 1);
}

/** The elements under a list's key, or `undefined` if a key beneath it is no index. */
export function elementsOf(
  node: FormNode,
  position: Position,
  source: KeySource,
  emptyAsNull: boolean | undefined,
): Element[] | undefined {
  for (const name of node.children.keys()) if (!isIndex(name)) return undefined;
  const { type, isConverted } = position;
  const elements = sentElements(node, position);
  // A column's empty inputs are cells. Without them, its rows would not match the other columns'.
  if (type.kind !== 'list' || isConverted || node.isColumn || !takesHtmlForms(source))
    return elements;
  if (declaresEmpty(type.element, emptyAsNull)) return elements;
  const takesStrings =
    !emptyAsNull && membersOf(type.element).some(({ kind }) => kind === 'string');
  if (!takesStrings) return withoutHiddenInputs(elements);
  return source === 'form' ? withoutHiddenString(elements, node) : elements;
}

/** The extended `express.urlencoded()` makes a list of `a=&a[b]=1`. This gives the `a[b]` of it. */
export function besideHiddenInput(node: FormNode): FormNode | undefined {
  if (!node.isParsedList || node.children.size !== 2) return undefined;
  const [chosen, other] = [...node.children.values()].filter((child) => !isEmptyString(child));
  return chosen && !other && hasParts(chosen) ? chosen : undefined;
}
