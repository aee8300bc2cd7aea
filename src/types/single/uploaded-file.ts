import { hasObjectShape } from '../shapes';
import { TypeToken } from '../token';
import type { ParsedInput } from '../type-def';
import type { ValueType } from '../value-type';
import { singleType } from './single-type';

/** An uploaded file. Only multer's disk storage sets `destination`, `filename` and `path`. */
export interface UploadedFile {
  fieldname: string;
  /** The name on the client's machine. Never use it as a path. */
  originalname: string;
  encoding: string;
  /** The type that the client claims. */
  mimetype: string;
  size: number;
  destination: string;
  filename: string;
  path: string;
}

const uploads = new WeakSet<object>();

/** Vouches for a file from an upload parser. A client's look-alike object could name any path. */
export function trustUpload(file: object): void {
  uploads.add(file);
}

/** Whether the value is a file that was really received. */
export function isUpload(input: unknown): input is UploadedFile {
  if (typeof input !== 'object' || input === null) return false;
  return (
    uploads.has(input) ||
    ('buffer' in input && 'mimetype' in input && ArrayBuffer.isView(input.buffer))
  );
}

/** The part of a `File` or a `Blob` that is used. */
export interface WebFile {
  readonly name?: string;
  readonly type: string;
  readonly size: number;
  arrayBuffer(): Promise<ArrayBuffer>;
}

/** Whether the value is a `File` or a `Blob`, from any realm or polyfill. */
export function isWebFile(input: unknown): input is WebFile {
  const tag = Object.prototype.toString.call(input);
  return (tag === '[object File]' || tag === '[object Blob]') && 'arrayBuffer' in Object(input);
}

/** Whether the value is the `File` that a browser makes for a file input that is left empty. */
export function isEmptyFileInput(input: unknown): boolean {
  return isWebFile(input) && input.size === 0 && !input.name;
}

/** The files of a `FileList`, which is what react-hook-form holds for a file input. */
export function filesOfList(input: unknown): unknown[] | undefined {
  const isList = Object.prototype.toString.call(input) === '[object FileList]';
  return isList ? Array.from(input as ArrayLike<unknown>) : undefined;
}

function readFile(input: unknown, run?: ParsedInput): unknown {
  if (isUpload(input)) return input;
  const [file, another] = filesOfList(input) ?? [input];
  return isWebFile(file) && !another ? run?.input?.uploadFor?.(file) : undefined;
}

/** The type that {@link UploadedFile} stands for. */
export const FILE: ValueType = singleType('file', {
  name: 'UploadedFile',
  shape: 'object',
  valueKinds: ['file'],
  resembles: hasObjectShape,
  reader: () => readFile,
});

/** A file of a multipart form. Use `[UploadedFile]` for several. */
export const UploadedFile: TypeToken<UploadedFile> = new TypeToken(() => FILE);
