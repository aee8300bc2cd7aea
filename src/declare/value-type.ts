// These have moved. Import them from their own files.
export * from '../types/value-type';
export * from '../types/queries';
export { formatOf, withFormat } from '../types/date-format';
export { objectType } from '../types/compound/object';
export { UNKNOWN } from '../types/compound/unknown';
export { STRING as MAP_KEY } from '../types/single/string';
