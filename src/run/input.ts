import type { Wording } from '../messages/resolvable';
import { type PathKey, wireKeyOf } from '../paths/path-keys';
import { getOwn } from '../reflection/properties';
import type { ParserNotes } from '../types/type-def';
import type { ValueType } from '../types/value-type';

/** The input of a run, with what its parser knows about it. */
export interface Input extends ParserNotes {
  readonly value: unknown;
  /** Whether it was read from a form or the like, where every value is sent as text. */
  readonly isText?: boolean | undefined;
  /** For input with JSON inside its strings: whether this one was meant as JSON, and is broken. */
  readonly isMalformedJson?: ((sent: unknown, type: ValueType) => boolean) | undefined;
  /** Why there is no value: the input goes over a limit. */
  readonly refusal?: Wording | undefined;
  /** For a form's lists whose indices had gaps: the indices as they were sent. */
  readonly sentIndices?: ReadonlyMap<unknown, readonly string[]> | undefined;
}

/** A path with the list indices that the client sent, where a form's had gaps. */
export function keysAsSent(keys: readonly PathKey[], { value, sentIndices }: Input): PathKey[] {
  let holder = value;
  return keys.map((key) => {
    const sent = typeof key === 'number' ? sentIndices?.get(holder)?.[key] : undefined;
    holder = getOwn(holder, wireKeyOf(key));
    return sent ?? key;
  });
}
