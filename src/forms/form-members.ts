import type { Position } from '../positions/position';
import { parseJson } from '../read/json-text';
import { isBlank } from '../read/reader';
import { innermostTypes } from '../types/queries';
import { shapeOfInput } from '../types/shapes';
import { readInteger } from '../types/single/integer';
import { isUpload } from '../types/single/uploaded-file';
import type { ValueType } from '../types/value-type';
import { separatorAt } from './form-fields';
import { type FormNode, hasParts, isIndex } from './form-tree';
import { type KeySource, splitValue, withIsoDate } from './form-values';
import { looksLikeJson, takesJsonText } from './json-values';

const AS_TEXT = { strict: false, trimStrings: true };

type TextTest = (text: string) => unknown;

// Kept, since the test for an enum takes time to make, and a list asks for each of its elements.
const textTests = new WeakMap<ValueType, TextTest>();

function textTestOf(type: ValueType): TextTest {
  const { format } = type;
  if (format) return (text) => format.parse(format.isNumeric ? readInteger(text) : text);
  return type.def.single?.reader(AS_TEXT) ?? (() => undefined);
}

/** Whether the type at a position takes this string as one value. */
function takesText(text: string, position: Position, source: KeySource): boolean {
  const { type, isConverted } = position;
  if (isConverted) return true;
  let test = textTests.get(type);
  if (!test) textTests.set(type, (test = textTestOf(type)));
  return test(withIsoDate(text, position, source)) !== undefined;
}

function isJsonFor(union: Position, text: string): boolean {
  const value = parseJson(text);
  return value !== undefined && union.memberOf(shapeOfInput(value)) !== undefined;
}

function memberForText(
  text: string,
  union: Position,
  list: Position | undefined,
  source: KeySource,
): Position | undefined {
  if (isBlank(text) || source === 'object') return undefined;
  // JSON has a shape of its own, which is known once it is parsed.
  if (looksLikeJson(text) && (!list || takesJsonText(list.type) || isJsonFor(union, text)))
    return undefined;
  const isSplit = source === 'headers' || separatorAt(union) !== undefined;
  if (list && isSplit && splitValue(text, list, list.element(), source, false).length > 1)
    return list;
  const taker = union.members.find(
    (member) =>
      !member.memberOf('array') && !member.memberOf('object') && takesText(text, member, source),
  );
  // A list of one element looks like a single value.
  return taker ?? list;
}

/**
 * Narrows the position of an `anyOf` to the member that the keys of a form stand for. Gives the
 * position itself if the keys do not tell, and the reader then goes by the shape of the value.
 */
export function narrowByKeys(node: FormNode, position: Position, source: KeySource): Position {
  const { type } = position;
  if (type.kind !== 'anyOf' || position.isConverted) return position;
  const list = position.memberOf('array');
  const object = position.memberOf('object');
  const flag = position.memberOf('boolean');
  if (hasParts(node)) {
    const isList = [...node.children.keys()].every(isIndex);
    return (isList ? list : undefined) ?? object ?? position;
  }
  const [value] = node.values;
  if (node.values.length > 1) return list ?? position;
  if (node.isFlag && flag) return flag;
  if (typeof value === 'string') return memberForText(value, position, list, source) ?? position;
  if (!isUpload(value)) return position;
  const takesFiles = (member: Position | undefined): boolean =>
    member !== undefined && innermostTypes(member.type).some(({ kind }) => kind === 'file');
  return [object?.type.kind === 'file' ? object : undefined, list].find(takesFiles) ?? position;
}
