import { shapeOfInput } from '../declare/shapes';
import { innermostTypes, type ValueType } from '../declare/value-type';
import { parseJson } from '../read/json-text';
import { readInteger } from '../read/numbers';
import { isBlank } from '../read/reader';
import { isUpload } from '../read/scalars';
import type { FormPosition } from './form-position';
import { type FormNode, hasParts, isIndex } from './form-tree';
import { type KeySource, splitValue, withIsoDate } from './form-values';
import { looksLikeJson } from './json-values';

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
function takesText(text: string, position: FormPosition, source: KeySource): boolean {
  const { type, converted } = position;
  if (converted) return true;
  let test = textTests.get(type);
  if (!test) textTests.set(type, (test = textTestOf(type)));
  return test(withIsoDate(text, position, source)) !== undefined;
}

function isJsonFor(union: FormPosition, text: string): boolean {
  const value = parseJson(text);
  return value !== undefined && union.memberOf(shapeOfInput(value)) !== undefined;
}

function memberForText(
  text: string,
  union: FormPosition,
  list: FormPosition | undefined,
  source: KeySource,
): FormPosition | undefined {
  if (isBlank(text) || source === 'object') return undefined;
  // JSON has a shape of its own, which is known once it is parsed.
  if (looksLikeJson(text) && (!list || list.takesJson || isJsonFor(union, text))) return undefined;
  const isSplit = source === 'headers' || union.field?.separator !== undefined;
  if (list && isSplit && splitValue(text, list, list.intoElement(), source, false).length > 1)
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
export function narrowByKeys(
  node: FormNode,
  position: FormPosition,
  source: KeySource,
): FormPosition {
  const { type } = position;
  if (type.kind !== 'anyOf' || position.converted) return position;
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
  const holdsFiles = (member: FormPosition | undefined): boolean =>
    member !== undefined && innermostTypes(member.type).some(({ kind }) => kind === 'file');
  return [object?.type.kind === 'file' ? object : undefined, list].find(holdsFiles) ?? position;
}
