import type { JsonSchema } from '../model/constraint';
import { isPlainObject } from '../reflection/properties';
import { merge } from './keywords';

let definitionCount = 0;

/** A schema with a name. A `$ref` holds the definition itself until {@link link} gives it an address. */
export class Definition {
  readonly id: number = definitionCount++;
  schema: JsonSchema = {};
  /** Whether it is a defined type, and not a class. */
  isAlias = false;

  /**
   * `qualifier` is appended to the name if a different schema has the same name. `owner` is the class
   * that the app has given this name to, unless the name is one that the library has made up.
   */
  constructor(
    readonly name: string,
    readonly qualifier: string = '',
    readonly owner?: object,
  ) {}

  /** Lets `JSON.stringify` compare schemas, although definitions may form cycles. */
  toJSON(): string {
    return `definition ${this.id}`;
  }
}

/** A deep copy, with each definition in it replaced. */
function replacing(value: unknown, replace: (definition: Definition) => unknown): unknown {
  if (value instanceof Definition) return replace(value);
  if (Array.isArray(value)) return value.map((element) => replacing(element, replace));
  if (!isPlainObject(value)) return value;
  return Object.fromEntries(
    Object.entries(value).map(([key, inner]) => [key, replacing(inner, replace)]),
  );
}

function reachableFrom(value: unknown): Definition[] {
  const found = new Set<Definition>();
  const add = (definition: Definition): unknown => found.add(definition);
  replacing(value, add);
  for (const { schema } of found) replacing(schema, add);
  return [...found];
}

/**
 * Maps each definition to the first one with the same name and schema. Definitions of one name are
 * assumed equal at first, and each round separates those that differ, until a round changes nothing.
 * A direct comparison would not end for recursive definitions.
 */
function firstOfEquals(all: readonly Definition[]): Map<Definition, Definition> {
  let firsts = new Map<Definition, Definition>();
  for (let count = -1; ;) {
    const byText = new Map<string, Definition>();
    const refined = new Map<Definition, Definition>();
    for (const definition of all) {
      const schema = replacing(definition.schema, (inner) => firsts.get(inner)?.id);
      const text = JSON.stringify([definition.name, firsts.get(definition)?.id, schema]);
      if (!byText.has(text)) byText.set(text, definition);
      refined.set(definition, byText.get(text) ?? definition);
    }
    if (byText.size === count) return refined;
    [firsts, count] = [refined, byText.size];
  }
}

function uniqueNames(definitions: readonly Definition[]): Map<Definition, string> {
  const taken = new Set<string>();
  const names = new Map<Definition, string>();
  // OpenAPI allows no other characters, and these need no escape in an address.
  const safe = (name: string): string => name.replace(/[^\w.-]/g, '_') || 'Object';
  for (const definition of definitions) {
    const plain = safe(definition.name);
    const stem = taken.has(plain) ? safe(plain + definition.qualifier) : plain;
    let name = stem;
    for (let number = 2; taken.has(name); number++) name = `${stem}${number}`;
    taken.add(name);
    names.set(definition, name);
  }
  return names;
}

/**
 * Names the definitions that `value` leads to, and gives plain copies of both, with addresses that
 * start with `base`. `root` is a definition that is the document itself.
 */
export function link<T>(
  value: T,
  base: string,
  root?: Definition,
): { value: T; definitions: Record<string, JsonSchema>; names: Map<Definition, string> } {
  // The use of a class with the shortest qualifier gets the name without one.
  const all = reachableFrom(value).sort((a, b) => a.qualifier.length - b.qualifier.length);
  const firsts = firstOfEquals(root ? [root, ...all.filter((one) => one !== root)] : all);
  const names = uniqueNames(all.filter((one) => firsts.get(one) === one && one !== root));
  const addressOf = (definition: Definition): string => {
    const name = names.get(firsts.get(definition) ?? definition);
    return name === undefined ? '#' : base + name;
  };
  const entries = [...names].map(([{ schema }, name]) => [name, replacing(schema, addressOf)]);
  return {
    value: replacing(value, addressOf) as T,
    definitions: Object.fromEntries(entries) as Record<string, JsonSchema>,
    names,
  };
}

/** The schema with that of each defined type in place of its `$ref`, to see what a value looks like. */
export function inlineDefinedTypes(schema: JsonSchema): JsonSchema {
  const inline = (value: unknown): unknown => {
    if (Array.isArray(value)) return value.map(inline);
    if (!isPlainObject(value)) return value;
    const { $ref, ...rest } = value;
    if ($ref instanceof Definition && $ref.isAlias) return inline(merge($ref.schema, rest));
    return Object.fromEntries(Object.entries(value).map(([key, inner]) => [key, inline(inner)]));
  };
  return inline(schema) as JsonSchema;
}
