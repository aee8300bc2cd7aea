import type { ReadSingle } from '../type-def';
import type { ValueType } from '../value-type';
import { AS_STRING, keeping, singleType } from './single-type';

const readString = keeping("typeof value === 'string'", (input) =>
  typeof input === 'string' ? input : undefined,
);
const readTrimmed: ReadSingle = (input) => (typeof input === 'string' ? input.trim() : undefined);

/** The type that `String` stands for, which is also that of a map's keys. */
export const STRING: ValueType = singleType('string', {
  ...AS_STRING,
  name: 'String',
  takesBlank: true,
  reader: ({ trimStrings }) => (trimStrings ? readTrimmed : readString),
});
