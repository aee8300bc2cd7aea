import type { Shape } from '../shapes';
import type { ReadSingle, SingleValueDef, TypeDef } from '../type-def';
import type { ValueKind } from '../value-kinds';
import type { SingleKind, ValueType } from '../value-type';

/** All that there is to say about a type whose values have no parts. */
export interface SingleTypeOptions extends SingleValueDef, Pick<TypeDef, 'holds' | 'mismatch'> {
  readonly name: string;
  /** The JSON type in which it is sent. */
  readonly shape: Shape;
  /** The kinds of value that its values count as, for a constraint's `types`. */
  readonly valueKinds: readonly ValueKind[];
  /** Whether a value has the JavaScript type in which its values are held. */
  readonly resembles: (value: unknown) => boolean;
}

/** Makes a type whose values have no parts. */
export function singleType(kind: SingleKind, options: SingleTypeOptions): ValueType {
  const { name, shape, valueKinds, resembles, holds, mismatch } = options;
  const def: TypeDef = {
    resembles,
    holds,
    mismatch,
    name: () => name,
    shapes: ({ format }) => [format?.isNumeric ? 'number' : shape],
    fits: (kinds) => valueKinds.some((one) => kinds.includes(one)),
    single: options,
  };
  return { kind, nullable: false, def };
}

/** The options of a type whose values are sent and held as strings. */
export const AS_STRING: Pick<SingleTypeOptions, 'shape' | 'valueKinds' | 'resembles' | 'holds'> = {
  shape: 'string',
  valueKinds: ['string'],
  resembles: (value) => typeof value === 'string',
  holds: (value) => typeof value === 'string',
};

/** Gives a reader the source of a test for the inputs that it returns unchanged. */
export function keeping(keeps: string, read: ReadSingle): ReadSingle {
  return Object.assign(read, { keeps });
}
