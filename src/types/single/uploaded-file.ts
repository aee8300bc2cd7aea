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

/**
 * A file of a multipart form. Use `[UploadedFile]` for several.
 *
 * An empty file input keeps its row, and is `null` in a list of `nullable(UploadedFile)` that has a
 * file. A file that no field takes is an unknown field. Where the whole form is one required file,
 * a file under another name is refused as `unknownField`, unless `unknownFields` is `'ignore'`.
 *
 * Text and names are UTF-8, unless the part names a charset or the form has a `_charset_` field.
 * The charset of the request is tried for what is not UTF-8. Bad bytes are a `typeMismatch` in a
 * value, and a `malformedBody` in a name. A part in base64 or quoted-printable gets a 415, and so
 * do several files in one `multipart/mixed` part, as `curl -F 'f=@a,b'` sends them.
 *
 * A part's headers may have 16 KiB, and the boundary 200 characters. A JSON part counts as a key,
 * and towards `bodyBytes`.
 */
export const UploadedFile: TypeToken<UploadedFile> = new TypeToken(() => FILE);
