// These have moved. Import them from their own files.
export { readDate } from '../types/single/date';
