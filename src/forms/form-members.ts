import { isScalarShape, memberOfShape, membersOf, shapeOfInput, shapesOf } from '../declare/shapes';
import { innermostTypes } from '../declare/value-type';
import { readDate } from '../read/dates';
import { parseJson } from '../read/json-text';
import { readInteger } from '../read/numbers';
import { isBlank } from '../read/reader';
import { enumReader, isUpload, singleValueReader } from '../read/scalars';
import type { FormPosition } from './form-position';
import { type FormNode, hasParts, isIndex } from './form-tree';
import { type KeySource, splitValue, withIsoDate } from './form-values';
import { looksLikeJson, takesJsonText } from './json-values';

const AS_TEXT = { strict: false, trimStrings: true };

/** Whether the type at a position takes this string as one value. */
function takesText(text: string, position: FormPosition, source: KeySource): boolean {
  const { type, converted } = position;
  if (converted) return true;
  if (type.format)
    return type.format.parse(type.format.isNumeric ? readInteger(text) : text) !== undefined;
  switch (type.kind) {
    case 'date':
      return readDate(withIsoDate(text, position, source)) !== undefined;
    case 'enum':
      return enumReader(type.values, AS_TEXT)(text) !== undefined;
    case 'list':
    case 'map':
    case 'object':
    case 'oneOf':
    case 'anyOf':
    case 'json':
    case 'unknown':
      return false;
    default:
      return singleValueReader(type.kind, AS_TEXT)(text) !== undefined;
  }
}

function isJsonFor({ type }: FormPosition, text: string): boolean {
  const value = parseJson(text);
  return value !== undefined && memberOfShape(type, shapeOfInput(value)) !== undefined;
}

function memberForText(
  text: string,
  union: FormPosition,
  list: FormPosition | undefined,
  source: KeySource,
): FormPosition | undefined {
  if (isBlank(text) || source === 'object') return undefined;
  // JSON has a shape of its own, which is known once it is parsed.
  if (looksLikeJson(text) && (!list || takesJsonText(list.type) || isJsonFor(union, text)))
    return undefined;
  const isSplit = source === 'headers' || union.field?.separator !== undefined;
  if (list && isSplit && splitValue(text, list, list.intoElement(), source, false).length > 1)
    return list;
  const taker = membersOf(union.type)
    .filter((member) => shapesOf(member).every(isScalarShape))
    .map((member) => union.asMember(member))
    .find((member) => takesText(text, member, source));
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
  const [list, object, flag] = (['array', 'object', 'boolean'] as const).map((shape) => {
    const member = memberOfShape(type, shape);
    return member && position.asMember(member);
  });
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
