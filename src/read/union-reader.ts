import type { FieldKey } from '../paths/path-keys';
import { getOwn, setOwn, tryGet } from '../reflection/properties';
import { Unbound } from '../run/unbound';
import { memberForTag } from '../types/compound/one-of';
import { enumType } from '../types/single/enum';
import { mismatchOf, reportAt, REQUIRED } from './binding-errors';
import { isRecord, type Read } from './reader';

/** How one class of a `oneOf` is read. */
export interface UnionMember {
  readonly read: Read;
  /** Whether the class has a field for the tag. If not, the reader puts the tag on the instance. */
  readonly bindsTag: boolean;
}

/** Makes the reader for a `oneOf`. */
export function unionReader(tag: string, members: ReadonlyMap<string, UnionMember>): Read {
  const type = enumType([...members.keys()]);
  const tagKey: FieldKey = { property: tag, wireName: tag, type, order: 0 };
  const wrongTag = mismatchOf(type);

  return (input, run, depth) => {
    if (!isRecord(input)) return undefined;
    const sent = getOwn(input, tag);
    const member = memberForTag(members, sent);
    if (!member) {
      const wording = sent === undefined || sent === null ? REQUIRED : wrongTag;
      reportAt(run, run.cursor.pathAt(depth).child(tagKey), wording, sent);
      return Unbound.FAILED;
    }
    const target = member.read(input, run, depth) as Record<string, unknown> | undefined;
    if (target && !member.bindsTag && tryGet(target, tag) === undefined) setOwn(target, tag, sent);
    return target;
  };
}
