// These have moved. Import them from their own files.
export * from '../types/token';
export { Json } from '../types/compound/json';
export { UploadedFile } from '../types/single/uploaded-file';
