import { findEntry } from '../catalog';
import type { Template } from '../template';
import type { Instance } from './instance';

/** The messages that an instance renders. They need not be in its own store. */
export interface Resources {
  readonly i18n: Instance;
  /** The namespaces in which a key without one is looked up. */
  readonly namespaces: readonly string[];
  bundle(language: string, namespace: string): object | undefined;
  /** Finds the placeholders in a message, with the instance's delimiters. */
  parse(message: string): Template;
}

/** Where a message was found. */
export interface MessageLocation {
  readonly language: string;
  readonly namespace: string;
  readonly key: string;
}

/** The string or the list that is stored at a location. */
export function entryAt(
  resources: Resources,
  { language, namespace, key }: MessageLocation,
): unknown {
  return findEntry(resources.bundle(language, namespace), key, resources.i18n.options.keySeparator);
}
