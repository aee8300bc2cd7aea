import { membersOf } from '../declare/shapes';
import type { ValueType } from '../declare/value-type';
import type { FormPosition } from './form-position';
import { type FormNode, hasParts, isIndex, leafOf } from './form-tree';
import { type KeySource, takesHtmlForms } from './form-values';

/** One element of a list, with the index that the client gave it, if any. */
type Element = readonly [index: string | undefined, node: FormNode];

const byIndex = ([a]: [string, FormNode], [b]: [string, FormNode]): number =>
  a.length - b.length || (a < b ? -1 : 1);

function isEmptyInput(element: Element | undefined): boolean {
  if (!element) return false;
  const [index, node] = element;
  return (
    index === undefined && node.values.length === 1 && node.values[0] === '' && !hasParts(node)
  );
}

/** Whether `''` is a value of the type, or stands for a `null` that the type takes. */
function takesEmpty(type: ValueType, emptyAsNull = false): boolean {
  if (type.nullable || type.kind === 'json') return true;
  if (type.kind === 'anyOf') return type.members.some((member) => takesEmpty(member, emptyAsNull));
  return (
    !emptyAsNull && (type.kind === 'string' || (type.kind === 'enum' && type.values.includes('')))
  );
}

/** Whether an empty input, alone under a list's key, means that the list was left unset. */
export function isUnsetList({ type, field, config }: FormPosition, source: KeySource): boolean {
  if (config.settings.emptyAsNull) return true;
  // Splitting nothing gives an empty list.
  if (source === 'headers' || field?.separator !== undefined) return false;
  return type.kind === 'list' && membersOf(type.element).every(({ kind }) => kind !== 'string');
}

/**
 * The elements under a list's key, or `undefined` if a key beneath it is no index. Indices only give
 * the order, so that `ids[999999999]` makes no huge array.
 */
export function elementsOf(
  node: FormNode,
  { type, converted, config }: FormPosition,
  source: KeySource,
): Element[] | undefined {
  const children = [...node.children];
  if (!children.every(([name]) => isIndex(name))) return undefined;
  const elements = [
    ...children
      .sort(byIndex)
      .map(([name, child]): Element => [node.isParsedList ? undefined : name, child]),
    ...[...node.values.map(leafOf), ...node.appended].map((child): Element => [undefined, child]),
  ];
  const mayHaveHidden = type.kind === 'list' && !converted && takesHtmlForms(source);
  if (!mayHaveHidden || takesEmpty(type.element, config.settings.emptyAsNull)) return elements;
  // Rails and many widgets put an empty hidden input before a group of choices, or before each.
  if (isEmptyInput(elements[0])) return elements.filter((element) => !isEmptyInput(element));
  // Some put it last. One in between is a gap in a row of inputs, and dropping it would move values.
  if (isEmptyInput(elements.at(-1))) elements.pop();
  return elements;
}
