import { UNKNOWN } from '../types/unknown';
import type { ValueType } from '../types/value-type';

/** A field, as a step of a path. */
export interface FieldKey {
  readonly property: string;
  readonly wireName: string;
  readonly type: ValueType;
  readonly order: number;
  /** Set for a key of the input that the class does not declare. */
  readonly undeclared?: boolean;
}

/** One step of a path: a field, a list index or a map key. */
export type PathKey = FieldKey | number | string;

/** The step for a key of the input that the class does not declare. */
export function undeclaredKey(name: string): FieldKey {
  return { property: name, wireName: name, type: UNKNOWN, order: Infinity, undeclared: true };
}

/** Appends a field's name to a path. */
export function withName(path: string, name: string): string {
  return path === '' ? name : `${path}.${name}`;
}

/** A step's property name, index or map key. */
export function nameOfKey(key: PathKey | undefined): string | number | undefined {
  return typeof key === 'object' ? key.property : key;
}

/** A step's wire name, index or map key. */
export function wireKeyOf(key: PathKey): string | number {
  return typeof key === 'object' ? key.wireName : key;
}

/** A path in wire names. */
export function wirePathOf(keys: readonly PathKey[]): string {
  let path = '';
  for (const key of keys) {
    path = typeof key === 'object' ? withName(path, key.wireName) : `${path}[${key}]`;
  }
  return path;
}

const LONE_SURROGATE = /\p{Surrogate}/gu;

/** A path as a JSON Pointer in its URI fragment form (RFC 6901, section 6). */
export function pointerOf(keys: readonly PathKey[]): string {
  let pointer = '#';
  for (const key of keys) {
    const token = `${wireKeyOf(key)}`;
    pointer += /^\w*$/.test(token) ? `/${token}` : `/${escapeToken(token)}`;
  }
  return pointer;
}

function escapeToken(token: string): string {
  const escaped = token.replaceAll('~', '~0').replaceAll('/', '~1');
  // A lone surrogate has no UTF-8 form, and would make encodeURI throw.
  return encodeURI(escaped.replace(LONE_SURROGATE, '\uFFFD')).replaceAll('#', '%23');
}
