import { isPlainObject } from '../reflection/properties';

/** The values of a form under one key, and the keys that continue it. */
export interface FormNode {
  readonly values: unknown[];
  readonly children: Map<string, FormNode>;
  /** What was sent under `[]`. */
  readonly appended: FormNode[];
  /** Whether the key stood in a query without an equals sign, as in `?dryRun`. */
  isFlag?: boolean;
  /** Whether another parser gave a list here, so that its indices need not be the client's. */
  isParsedList?: boolean;
  /** Whether the key took turns with another, as the inputs in the rows of a table do. */
  isColumn?: boolean;
  /** The node of the other key that last came just before this one's. */
  follows?: FormNode;
  /** Where file inputs were left empty: under which indices, and at which places in the two lists. */
  emptyFiles?: Readonly<{ indices: string[]; values: number[]; appended: number[] }>;
}

/** The value of a file input that was left empty, until all keys have found their rows. */
export const EMPTY_FILE = Symbol('empty file input');

function emptyNode(): FormNode {
  return { values: [], children: new Map(), appended: [] };
}

/** A node with just this value. */
export function leafOf(value: unknown): FormNode {
  return { values: [value], children: new Map(), appended: [] };
}

/** Whether any key continues the node's own. */
export function hasParts({ children, appended }: FormNode): boolean {
  return children.size > 0 || appended.length > 0;
}

/** Whether nothing was sent at or beneath a node. */
export function isEmptyNode(node: FormNode): boolean {
  return node.values.length === 0 && !hasParts(node);
}

/** Whether a step of a key is a list index. */
export function isIndex(step: string): boolean {
  return /^(?:0|[1-9]\d*)$/.test(step);
}

/** The values of a key that was sent once or repeated, or `undefined` if other keys continue it. */
export function repeatedValues(node: FormNode): readonly unknown[] | undefined {
  if (!hasParts(node)) return node.values;
  if (!node.isParsedList || node.appended.length > 0) return undefined;
  const repeats = [...node.children.values()];
  return repeats.some(hasParts) ? undefined : [...repeats, node].flatMap(({ values }) => values);
}

/** Takes the node at a path out of the tree, with the nodes that only led to it. */
export function detach(node: FormNode, steps: readonly string[], at = 0): FormNode | undefined {
  const name = steps[at] ?? '';
  const child = node.children.get(name);
  const found = child && at + 1 < steps.length ? detach(child, steps, at + 1) : child;
  if (!child || !found) return undefined;
  if (found === child || isEmptyNode(child)) node.children.delete(name);
  return found;
}

function addAll(to: FormNode, from: FormNode): FormNode {
  if (isEmptyNode(to)) return Object.assign(to, from);
  for (const value of from.values) to.values.push(value);
  for (const element of from.appended) to.appended.push(element);
  for (const [name, child] of from.children) addAll(childOf(to, name), child);
  return to;
}

/** A name with several steps can also be sent as one: this moves `[page.size]` to `[page][size]`. */
export function joinSpellings(node: FormNode, name: string, steps: readonly string[]): FormNode {
  const whole = steps.length > 0 && steps[0] !== name ? node.children.get(name) : undefined;
  if (!whole) return node;
  node.children.delete(name);
  addAll(steps.reduce(childOf, node), whole);
  return node;
}

/** Spring's paths may quote what stands in brackets: `prices['eur']`. */
function unquoted(step: string): string {
  const quote = step[0];
  const isQuoted = (quote === "'" || quote === '"') && step.length > 2 && step.endsWith(quote);
  return isQuoted ? step.slice(1, -1) : step;
}

/**
 * The steps of a key such as `items[0].qty`, with `''` for `[]`. A key that is no such path is one
 * step. At most `limit` steps are read.
 */
export function splitKey(key: string, limit = Infinity): string[] {
  const step = /\[('[^']+'|"[^"]+"|[^[\]]*)\]|(?:^|\.)([^.[\]]+)/y;
  const steps: string[] = [];
  let previous = 0;
  while (step.lastIndex < key.length && steps.length < limit) {
    const start = step.lastIndex;
    const match = key.startsWith('.') ? null : step.exec(key);
    if (!match) {
      // Clients do not escape the brackets in a map's key: `m[a[b]]`, `m[c]]`.
      const open = key[start] === '[' ? start : previous;
      if (open === 0 || key[open] !== '[' || !key.endsWith(']')) return [key];
      if (open < start) steps.pop();
      steps.push(key.slice(open + 1, -1));
      break;
    }
    previous = start;
    steps.push(match[2] ?? unquoted(match[1] ?? ''));
  }
  return steps.length === 0 || steps[0] === '' ? [key] : steps;
}

/** Collects flat keys and values into a tree, which holds no more nodes than the keys have steps. */
export class FormTree {
  readonly root: FormNode = emptyNode();
  /** Whether a key had more steps than the depth limit allows. */
  tooDeep = false;
  /** Whether the keys come from a parser that turns `qty[7]` into a list, and so loses the 7. */
  isRenumbered = false;
  /** Whether any value is {@link EMPTY_FILE}. */
  hasEmptyFiles = false;
  readonly #maxDepth: number;
  #previous: FormNode | undefined;

  constructor(maxDepth: number) {
    this.#maxDepth = maxDepth;
  }

  /** Adds one value under a key that may be a path. */
  add(key: string, value: unknown, isFlag = false): void {
    const found = this.#nodeAt(key);
    if (!found) return;
    const { node, parent } = found;
    node.values.push(value);
    if (isFlag) node.isFlag = true;
    this.#noteOrder(key.endsWith('[]') ? parent : node);
  }

  /** Adds a file input that was left empty. It is no value, but starts a row as any input does. */
  addEmptyFile(key: string): void {
    this.hasEmptyFiles = true;
    this.add(key, EMPTY_FILE);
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

  #noteOrder(node: FormNode): void {
    const previous = this.#previous;
    this.#previous = node;
    if (!previous || previous === node) return;
    if (node.follows === previous) node.isColumn = previous.isColumn = true;
    node.follows = previous;
  }

  #merge(node: FormNode, value: unknown, depth: number): void {
    if (!Array.isArray(value) && !isPlainObject(value)) {
      if (value !== undefined) node.values.push(value);
    } else if (depth >= this.#maxDepth) {
      this.tooDeep = true;
    } else {
      // Loop over keys, not indices: a parser may have made a sparse list with a huge length.
      const entries = Object.entries(value);
      if (Array.isArray(value) && entries.length === value.length) node.isParsedList = true;
      for (const [name, inner] of entries) {
        // multer turns `a=&a[b]=1` into `{ a: { '': '', b: '1' } }`.
        if (name === '' && inner === '') node.values.push(inner);
        else this.#merge(childOf(node, unquoted(name)), inner, depth + 1);
      }
    }
  }

  #nodeAt(key: string): { node: FormNode; parent: FormNode; depth: number } | undefined {
    const steps = splitKey(key, this.#maxDepth + 1);
    this.tooDeep ||= steps.length > this.#maxDepth;
    if (this.tooDeep) return undefined;
    let node = this.root;
    let parent = node;
    steps.forEach((step, index) => {
      parent = node;
      node = step === '' && index > 0 ? appendTo(node, steps, index + 1) : childOf(node, step);
    });
    return { node, parent, depth: steps.length };
  }
}

/** The node one step further in, which is made if it is not there. */
export function childOf(node: FormNode, name: string): FormNode {
  let child = node.children.get(name);
  if (!child) node.children.set(name, (child = emptyNode()));
  return child;
}

/** `items[][sku]` and `items[][qty]` fill one element. A repeated key starts the next one. */
function appendTo(node: FormNode, steps: readonly string[], next: number): FormNode {
  const last = node.appended.at(-1);
  let taken = last;
  for (let at = next; taken && at < steps.length; at++) taken = taken.children.get(steps[at] ?? '');
  if (last && !taken && last.values.length === 0 && steps[next] !== '') return last;
  const added = emptyNode();
  node.appended.push(added);
  return added;
}
