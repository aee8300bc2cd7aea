import type { Wording } from '../messages/resolvable';
import { filesTooLarge, TOO_MANY_FIELDS } from '../read/binding-errors';
import { isRecord } from '../read/reader';
import type { Input } from '../run/input';
import {
  filesOfList,
  isEmptyFileInput,
  isWebFile,
  trustUpload,
  type UploadedFile,
  type WebFile,
} from '../types/single/uploaded-file';

/** The limits on all the files of one input together. */
export interface FileLimits {
  readonly files: number;
  readonly fileBytes: number;
}

/** The upload that a route would make of a `File`. Without `bytes`, its buffer is empty. */
export function uploadOf(fieldname: string, file: WebFile, bytes = new ArrayBuffer(0)): object {
  const { Buffer } = globalThis as { Buffer?: { from(bytes: ArrayBuffer): Uint8Array } };
  const upload = {
    fieldname,
    // `FormData` gives a `Blob` this name.
    originalname: file.name ?? 'blob',
    encoding: '7bit',
    mimetype: file.type.split(';')[0]?.trim() || 'application/octet-stream',
    size: file.size,
    buffer: Buffer?.from(bytes) ?? new Uint8Array(bytes),
  };
  trustUpload(upload);
  return upload;
}

/** Throws for an upload that was made without its bytes, unless it has none. */
export function assertEmpty({ fieldname, size }: Pick<UploadedFile, 'fieldname' | 'size'>): void {
  if (size === 0) return;
  throw new TypeError(
    `The file in "${fieldname}" cannot be read synchronously. Use await compile(type).bind(formData).`,
  );
}

/** The refusal that a route would answer these files with, if they go over a limit. */
export function refusalOfFiles(files: readonly WebFile[], limits: FileLimits): Wording | undefined {
  if (files.length > limits.files) return TOO_MANY_FIELDS;
  const bytes = files.reduce((sum, { size }) => sum + size, 0);
  return bytes > limits.fileBytes ? filesTooLarge(limits.fileBytes) : undefined;
}

/** The files anywhere in a value, each with the key that a form would send it under. */
function filesIn(value: unknown): Map<WebFile, string> {
  const files = new Map<WebFile, string>();
  // A map's loop also reaches what is added during it, and an object is added only once.
  const found = new Map<unknown, string>([[value, '']]);
  for (const [holder, path] of found) {
    const isList = Array.isArray(holder);
    if (isWebFile(holder) && !isEmptyFileInput(holder)) files.set(holder, path);
    for (const file of filesOfList(holder) ?? []) found.set(file, path);
    if (!isList && !isRecord(holder)) continue;
    for (const [key, inner] of Object.entries(holder)) {
      if (typeof inner !== 'object' || found.has(inner)) continue;
      found.set(inner, isList ? `${path}[${key}]` : path === '' ? key : `${path}.${key}`);
    }
  }
  return files;
}

/** Reads the `File`s among a form library's values. It gives a promise only if there are any. */
export function inputWithFiles(value: unknown, limits: FileLimits): Input | Promise<Input> {
  const files = filesIn(value);
  const refusal = refusalOfFiles([...files.keys()], limits);
  if (refusal) return { value: undefined, refusal };
  if (files.size === 0) return { value };
  const reads = [...files].map(
    async ([file, key]) => [file, uploadOf(key, file, await file.arrayBuffer())] as const,
  );
  return Promise.all(reads).then((read) => {
    const uploads = new Map(read);
    return { value, uploadFor: (file: WebFile) => uploads.get(file) };
  });
}

/** As {@link inputWithFiles}, but binding throws if a field takes a file that has bytes. */
export function inputWithFilesSync(value: unknown, limits: FileLimits): Input {
  const files = filesIn(value);
  const refusal = refusalOfFiles([...files.keys()], limits);
  if (refusal) return { value: undefined, refusal };
  const uploadFor = (file: WebFile): object | undefined => {
    const fieldname = files.get(file);
    if (fieldname === undefined) return undefined;
    assertEmpty({ fieldname, size: file.size });
    return uploadOf(fieldname, file);
  };
  return { value, uploadFor };
}
