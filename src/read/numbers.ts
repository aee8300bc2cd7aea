// These have moved. Import them from their own files.
export * from '../formats/number-text';
export { readInteger } from '../types/single/integer';
export { readNumber } from '../types/single/number';
export { readDecimal } from '../types/single/big-decimal';
export { readBigInt } from '../types/single/bigint';
