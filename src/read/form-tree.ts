import { isPlainObject } from '../reflection/properties';

/** The values of a form under one key, and the keys that continue it. */
export interface FormNode {
  readonly values: unknown[];
  readonly children: Map<string, FormNode>;
  /** What was sent under `[]`. */
  readonly appended: FormNode[];
}

/** A node with nothing in it. */
export function emptyNode(): FormNode {
  return { values: [], children: new Map(), appended: [] };
}

/**
 * The steps of a key such as `items[0].qty`, with `''` for `[]`. A key that is no such path is one
 * step. At most `limit` steps are read.
 */
export function splitKey(key: string, limit = Infinity): string[] {
  const step = /\[([^[\]]*)\]|(?:^|\.)([^.[\]]+)/y;
  const steps: string[] = [];
  while (step.lastIndex < key.length && steps.length < limit) {
    const match = key.startsWith('.') ? null : step.exec(key);
    if (!match) return [key];
    steps.push(match[1] ?? match[2] ?? '');
  }
  return steps.length === 0 || steps[0] === '' ? [key] : steps;
}

/** Collects flat keys and values into a tree, which holds no more nodes than the keys have steps. */
export class FormTree {
  readonly root: FormNode = emptyNode();
  /** Whether a key had more steps than the depth limit allows. */
  tooDeep = false;
  readonly #maxDepth: number;

  constructor(maxDepth: number) {
    this.#maxDepth = maxDepth;
  }

  /** Adds one value under a key that may be a path. */
  add(key: string, value: unknown): void {
    this.#nodeAt(key)?.node.values.push(value);
  }

  /** Adds what another parser has read, whether it nested the keys or left them flat. */
  addParsed(key: string, value: unknown): void {
    const found = this.#nodeAt(key);
    // A flat parser gives a list for a repeated `tags[]`. It does so for a repeated `items[][sku]`
    // too, but has lost which values belong together, so that list is kept and fails to bind.
    if (Array.isArray(value) && key.endsWith('[]')) {
      if (found) this.#merge(found.node, value[0], found.depth);
      for (const element of value.slice(1)) this.addParsed(key, element);
    } else if (found) {
      this.#merge(found.node, value, found.depth);
    }
  }

  #merge(node: FormNode, value: unknown, depth: number): void {
    if (!Array.isArray(value) && !isPlainObject(value)) {
      if (value !== undefined) node.values.push(value);
    } else if (depth >= this.#maxDepth) {
      this.tooDeep = true;
    } else {
      // Loop over keys, not indices: a parser may have made a sparse list with a huge length.
      for (const [name, inner] of Object.entries(value)) {
        this.#merge(childOf(node, name), inner, depth + 1);
      }
    }
  }

  #nodeAt(key: string): { node: FormNode; depth: number } | undefined {
    const steps = splitKey(key, this.#maxDepth + 1);
    this.tooDeep ||= steps.length > this.#maxDepth;
    if (this.tooDeep) return undefined;
    let node = this.root;
    steps.forEach((step, index) => {
      node =
        step === '' && index > 0 ? appendTo(node, steps.slice(index + 1)) : childOf(node, step);
    });
    return { node, depth: steps.length };
  }
}

function childOf(node: FormNode, name: string): FormNode {
  let child = node.children.get(name);
  if (!child) node.children.set(name, (child = emptyNode()));
  return child;
}

/** `items[][sku]` and `items[][qty]` fill one element. A repeated key starts the next one. */
function appendTo(node: FormNode, rest: readonly string[]): FormNode {
  const last = node.appended.at(-1);
  const taken = rest.reduce((holder, step) => holder?.children.get(step), last);
  if (last && !taken && last.values.length === 0 && rest[0] !== '') return last;
  const added = emptyNode();
  node.appended.push(added);
  return added;
}
