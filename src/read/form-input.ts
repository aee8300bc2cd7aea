import { modelOf } from '../declare/class-model';
import type { FieldModel } from '../declare/field-model';
import { UNKNOWN, type ValueType } from '../declare/value-type';
import type { Class } from '../reflection/classes';
import { setOwn } from '../reflection/properties';
import type { Input } from '../run/input';
import { emptyNode, type FormNode, splitKey } from './form-tree';

type SentIndices = Map<unknown, string[]>;

/** A field, with the steps of its wire name. */
interface FormKey {
  readonly field: FieldModel;
  readonly steps: readonly string[];
}

const INDEX = /^(?:0|[1-9]\d*)$/;
const byIndex = ([a]: [string, FormNode], [b]: [string, FormNode]): number =>
  a.length - b.length || (a < b ? -1 : 1);

/**
 * Gives a form the shape that JSON for the type would have. Only the type can tell whether `ids=7`
 * is a list, or `prices[7]` a map. Input that does not fit the type keeps its own shape, so that
 * the field's reader reports it.
 */
export function formInput(root: FormNode, type: ValueType): Input {
  const sentIndices: SentIndices = new Map();
  return {
    value: shapeObject(root, type, sentIndices),
    sentIndices: sentIndices.size > 0 ? sentIndices : undefined,
  };
}

function shape(node: FormNode, type: ValueType, sentIndices: SentIndices): unknown {
  const { values, children, appended } = node;
  const isSingle = values.length === 1 && children.size === 0 && appended.length === 0;
  if (type.kind === 'list') {
    // An empty input means that the list was left unset, unless `''` can be an element of it.
    if (isSingle && values[0] === '' && type.element.kind !== 'string') return '';
    return shapeList(node, type.element, sentIndices) ?? shapeObject(node, UNKNOWN, sentIndices);
  }
  if (isSingle) return values[0];
  if (values.length === 0 && appended.length === 0) {
    const list = type.kind === 'map' ? undefined : shapeList(node, UNKNOWN, sentIndices);
    return list?.length ? list : shapeObject(node, type, sentIndices);
  }
  // `a=1&a.b=2` becomes a list of both, so that nothing is lost. Only a Json field takes that.
  const list = shapeList(node, UNKNOWN, sentIndices);
  if (list) return list;
  const elements = appended.map((child) => shape(child, UNKNOWN, sentIndices));
  return [...values, ...elements, shapeObject(node, UNKNOWN, sentIndices)];
}

/** Indices only give the order of the elements, so that `ids[999999999]` makes no huge array. */
function shapeList(
  node: FormNode,
  element: ValueType,
  sentIndices: SentIndices,
): unknown[] | undefined {
  const indexed = [...node.children];
  if (!indexed.every(([name]) => INDEX.test(name))) return undefined;
  indexed.sort(byIndex);
  const nodes = [
    ...indexed.map(([, child]) => child),
    ...node.values.map((value) => ({ ...emptyNode(), values: [value] })),
    ...node.appended,
  ];
  const list = nodes.map((child) => shape(child, element, sentIndices));
  const indices = indexed.map(([name]) => name);
  if (indices.some((name, position) => name !== `${position}`)) sentIndices.set(list, indices);
  return list;
}

function classOfNode(node: FormNode, type: ValueType): Class | undefined {
  if (type.kind !== 'oneOf') return type.kind === 'object' ? type.class : undefined;
  return type.members.get(node.children.get(type.tag)?.values[0] as string);
}

const keysByClass = new WeakMap<Class, readonly FormKey[]>();

/** Longer names come first: `page.size` takes its part before a field `page` gets the rest. */
function keysOf(owner: Class): readonly FormKey[] {
  let keys = keysByClass.get(owner);
  if (!keys) {
    keys = [...modelOf(owner).fields.values()]
      .sort((a, b) => b.wireName.length - a.wireName.length)
      .map((field) => ({ field, steps: splitKey(field.wireName).filter(Boolean) }));
    keysByClass.set(owner, keys);
  }
  return keys;
}

function shapeObject(node: FormNode, type: ValueType, sentIndices: SentIndices): object {
  const object: Record<string, unknown> = {};
  const owner = classOfNode(node, type);
  for (const { field, steps } of owner ? keysOf(owner) : []) {
    const child = detach(node, steps) ?? detach(node, [field.wireName]);
    if (child) setOwn(object, field.wireName, shape(child, field.type, sentIndices));
  }
  const rest = type.kind === 'map' ? type.element : UNKNOWN;
  for (const [name, child] of node.children) setOwn(object, name, shape(child, rest, sentIndices));
  return object;
}

/** Takes the node at a path out of the tree, with the nodes that only led to it. */
function detach(node: FormNode, [name = '', ...rest]: readonly string[]): FormNode | undefined {
  const child = node.children.get(name);
  const found = child && rest.length > 0 ? detach(child, rest) : child;
  if (!child || !found) return undefined;
  const isEmpty = child.values.length + child.children.size + child.appended.length === 0;
  if (found === child || isEmpty) node.children.delete(name);
  return found;
}
