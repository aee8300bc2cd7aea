// These have moved. Import them from their own files.
export * from '../types/shapes';
