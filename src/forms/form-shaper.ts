import { warnOnce } from '../diagnostics/warnings';
import type { Position } from '../positions/position';
import type { Class } from '../reflection/classes';
import { isPlainObject, setOwn } from '../reflection/properties';
import { declaredClassOf, isOpenType, memberForTag } from '../types/queries';
import type { ValueType } from '../types/value-type';
import type { EmbeddedJson } from './embedded-json';
import { type FormConfig, formFieldsOf, untypedAt } from './form-fields';
import { besideHiddenInput, elementsOf, isUnsetList } from './form-lists';
import { narrowByKeys } from './form-members';
import {
  childOf,
  detach,
  type FormNode,
  hasParts,
  joinSpellings,
  leafOf,
  repeatedValues,
} from './form-tree';
import {
  isAmbiguousInteger,
  type KeySource,
  singleValueOf,
  splitValue,
  takesHtmlForms,
  withIsoDate,
} from './form-values';
import { looksLikeJson } from './json-values';

const RENUMBERED =
  'A map in a form was refused: express.urlencoded() has turned its values into a list, as it ' +
  'does for keys that are numbers, and lost the keys. Do not mount that parser before form().';

// Each error beneath an element repeats its index, so one of more digits is shown by its place.
const MAX_SHOWN_INDEX = 64;

function classOfNode(node: FormNode, type: ValueType): Class | undefined {
  if (type.kind !== 'oneOf') return declaredClassOf(type);
  const tag = node.children.get(type.tag);
  const sent = tag && repeatedValues(tag)?.find((value) => value !== '');
  return memberForTag(type.members, sent);
}

/** Joins a program's `address: { zip }` with its `'address.city'`. */
function spread(node: FormNode): void {
  const [whole, ...others] = node.values;
  if (others.length > 0 || (!Array.isArray(whole) && !isPlainObject(whole))) return;
  node.values.length = 0;
  for (const [name, value] of Object.entries(whole)) {
    if (value !== undefined) childOf(node, name).values.push(value);
  }
}

/** Turns the nodes of one tree into values. `depth` counts the objects and lists around a node. */
export class FormShaper {
  /** For the lists whose indices had gaps: the indices as they were sent. */
  sentIndices: Map<unknown, string[]> | undefined;
  /** What was typed for whole numbers and could mean two of them. */
  ambiguousIntegers: Set<unknown> | undefined;
  readonly #config: FormConfig;
  readonly #source: KeySource;
  readonly #json: EmbeddedJson;
  readonly #isRenumbered: boolean;

  constructor(config: FormConfig, source: KeySource, json: EmbeddedJson, isRenumbered: boolean) {
    this.#config = config;
    this.#source = source;
    this.#json = json;
    this.#isRenumbered = isRenumbered;
  }

  /** The object or map that the keys beneath a node stand for. */
  object(node: FormNode, position: Position, depth: number): object {
    const object: Record<string, unknown> = {};
    const { type } = position;
    const owner = classOfNode(node, type);
    for (const { name, steps, position: inner } of owner ? formFieldsOf(position, owner) : []) {
      if (node.children.size === 0) break;
      const child = detach(joinSpellings(node, name, steps), steps);
      // axios sends the value of a key that ends in `{}` as JSON, and keeps the braces.
      const json = depth === 0 ? detach(node, [`${name}{}`]) : undefined;
      if (child) {
        for (const value of (json && repeatedValues(json)) ?? []) child.values.push(value);
        setOwn(object, name, this.#shape(child, inner, depth + 1));
      } else if (json) {
        setOwn(object, name, this.#announcedJson(json, inner, depth + 1));
      }
    }
    for (const [name, child] of node.children) {
      const inner = type.kind === 'map' ? position.element(name) : untypedAt(position);
      // A union's tag often comes from radio buttons, which may have a hidden input.
      const tags = type.kind === 'oneOf' && name === type.tag ? repeatedValues(child) : undefined;
      const tag = tags && singleValueOf(tags, inner, this.#source);
      setOwn(object, name, typeof tag === 'string' ? tag : this.#shape(child, inner, depth + 1));
    }
    return object;
  }

  #shape(node: FormNode, declared: Position, depth: number): unknown {
    const position = narrowByKeys(node, declared, this.#source);
    const { type } = position;
    const { values } = node;
    const isTyped = !position.isConverted && !isOpenType(type);
    if (values.length > 0 && hasParts(node)) {
      if (this.#source === 'object') spread(node);
      // Yii and many widgets send an empty `ids` before `ids[]`, in case nothing is chosen.
      const isHidden = takesHtmlForms(this.#source) && values.every((one) => one === '');
      if (isTyped && isHidden) values.length = 0;
    }
    if (type.kind === 'list') return this.#listOrWhole(node, position, depth);
    const chosen = isTyped && takesHtmlForms(this.#source) ? besideHiddenInput(node) : undefined;
    if (chosen) return this.#shape(chosen, position, depth);
    const isFlag = node.isFlag && type.kind === 'boolean' && this.#source === 'query';
    if (values.length === 1 && !hasParts(node)) {
      return isFlag && isTyped ? true : this.#value(values[0], position, depth);
    }
    if (type.kind === 'map' && node.isParsedList && this.#isRenumbered && hasParts(node)) {
      if (!position.isBlocked) warnOnce(this.#config, RENUMBERED);
      return this.#list(node, untypedAt(position), depth);
    }
    const repeated = isTyped && !isFlag && type.kind !== 'map' ? repeatedValues(node) : undefined;
    const single = repeated && singleValueOf(repeated, position, this.#source);
    return single === undefined
      ? this.#compound(node, position, depth)
      : this.#value(single, position, depth);
  }

  /** Several values, or keys that continue the node's, where no list is declared. */
  #compound(node: FormNode, position: Position, depth: number): unknown {
    const { values, appended } = node;
    const hasOnlyKeys = values.length === 0 && appended.length === 0;
    if (hasOnlyKeys && position.type.kind === 'map') return this.object(node, position, depth);
    const untyped = untypedAt(position);
    const list = this.#list(node, untyped, depth);
    if (hasOnlyKeys) return list?.length ? list : this.object(node, position, depth);
    if (list) return list;
    // `a=1&a.b=2` becomes a list of both, so that nothing is lost. Only a Json field takes that.
    const others = [...values.map(leafOf), ...appended];
    return [
      ...others.map((other) => this.#shape(other, untyped, depth + 1)),
      this.object(node, untyped, depth),
    ];
  }

  #value(value: unknown, position: Position, depth: number): unknown {
    if (this.#source === 'object') return value;
    if (isAmbiguousInteger(value, position, this.#source))
      (this.ambiguousIntegers ??= new Set()).add(value);
    const read = this.#json.valueAt(value, position, depth);
    return typeof read === 'string' ? withIsoDate(read, position, this.#source) : read;
  }

  #announcedJson(node: FormNode, position: Position, depth: number): unknown {
    const [text, ...others] = repeatedValues(node) ?? [];
    const parses = typeof text === 'string' && others.length === 0 && !position.isConverted;
    const value = parses ? this.#json.parse(text, position, depth) : undefined;
    return value === undefined ? this.#shape(node, position, depth) : value;
  }

  /** The only value under a list's key may stand for the whole list, and not for an element. */
  #listOrWhole(node: FormNode, position: Position, depth: number): unknown {
    if (node.values.length === 1 && !hasParts(node)) {
      const [value] = node.values;
      if (value === null || Array.isArray(value)) return value;
      if (
        value === '' &&
        (this.#config.settings.emptyAsNull || isUnsetList(position, this.#source))
      )
        return value;
      const isText = this.#source !== 'object';
      const list = isText ? this.#json.listAt(value, position, depth) : undefined;
      if (list !== undefined) return list;
      // A path parameter or a cookie cannot be repeated, so there any list may come as JSON.
      const isOneValue = this.#source === 'params' || this.#source === 'cookies';
      const mayBeJson = isOneValue && looksLikeJson(value) && !position.element().isConverted;
      const parsed = mayBeJson ? this.#json.parse(value, position, depth) : undefined;
      if (Array.isArray(parsed)) return parsed;
    }
    return this.#list(node, position, depth) ?? this.object(node, untypedAt(position), depth);
  }

  #list(node: FormNode, position: Position, depth: number): unknown[] | undefined {
    const element = position.element();
    const elements = elementsOf(node, position, this.#source, this.#config.settings.emptyAsNull);
    if (!elements) return undefined;
    const list: unknown[] = [];
    const indices: string[] = [];
    for (const [index, child] of elements) {
      const [text] = child.values;
      const isText = typeof text === 'string' && child.values.length === 1 && !hasParts(child);
      const pieces = isText
        ? splitValue(text, position, element, this.#source, index !== undefined)
        : [child];
      for (const piece of pieces) {
        list.push(
          this.#shape(typeof piece === 'string' ? leafOf(piece) : piece, element, depth + 1),
        );
        if (index !== undefined) indices.push(index);
      }
    }
    const hasGaps = indices.some((index, at) => index !== `${at}`);
    if (hasGaps && indices.every(({ length }) => length <= MAX_SHOWN_INDEX)) {
      (this.sentIndices ??= new Map()).set(list, indices);
    }
    return list;
  }
}
