import { isScalarShape, type Shape, shapeOfInput, shapesOf } from '../declare/shapes';
import { isRecord, type Read, type ReadMethods, type ValueReader } from './reader';

// A string member comes last, since only a BigDecimal or a BigInt takes what is no string.
const FALLBACKS: readonly Shape[] = ['number', 'boolean', 'string'];

/** Makes the readers for an `anyOf`, from those of its members. */
export function anyOfReader(members: readonly ValueReader[]): ReadMethods {
  const ownOf = (shape: Shape): ValueReader | undefined =>
    members.find(({ type }) => shapesOf(type).includes(shape));
  // A converter may make an object or a list of a single value, as it does for a URL.
  const fallbacks = [...FALLBACKS.map(ownOf), ...members.filter(({ converted }) => converted)];
  const readsOf = (shape: Shape): Read[] =>
    [...new Set([ownOf(shape), ...(isScalarShape(shape) ? fallbacks : [])])].flatMap(
      (member) => member?.read ?? [],
    );
  const reads: Record<Shape, Read[]> = {
    string: readsOf('string'),
    number: readsOf('number'),
    boolean: readsOf('boolean'),
    array: readsOf('array'),
    object: readsOf('object'),
  };
  const read: Read = (input, run, depth) => {
    for (const readMember of reads[shapeOfInput(input)]) {
      const result = readMember(input, run, depth);
      if (result !== undefined) return result;
    }
    return undefined;
  };
  const merge = ownOf('object')?.readInto;
  return {
    read,
    readInto:
      merge &&
      ((input, target, run, depth) =>
        isRecord(input) ? merge(input, target, run, depth) : read(input, run, depth)),
    returnsUnbound: true,
    members,
  };
}
