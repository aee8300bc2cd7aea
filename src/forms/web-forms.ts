import type { UploadedFile } from '../declare/field-types';
import type { Wording } from '../messages/resolvable';
import { filesTooLarge, TOO_MANY_FIELDS, tooManyBytes } from '../read/binding-errors';
import { trustUpload } from '../read/scalars';
import type { Input } from '../run/input';
import type { FileAccess } from './embedded-json';
import { formInput } from './form-input';
import { type FormConfig, FormPosition } from './form-position';
import { FormTree } from './form-tree';

/** The part of a `File` that is used. */
interface FormFile {
  readonly name: string;
  readonly type: string;
  readonly size: number;
  arrayBuffer(): Promise<ArrayBuffer>;
}

type Entry = readonly [key: string, value: string | FormFile];

const UNREAD_FILES: FileAccess = { read: bytesOfUnread, take: bytesOfUnread };

/** Only an empty file's bytes are known without reading it. */
function bytesOfUnread({ fieldname, size, buffer }: UploadedFile): Uint8Array {
  if (size === 0) return buffer;
  throw new TypeError(
    `The file in "${fieldname}" cannot be read synchronously. Use await compile(type).bind(formData).`,
  );
}

/** Whether the input is a `URLSearchParams` or a `FormData`, from any realm or polyfill. */
export function isWebForm(input: unknown): input is Iterable<Entry> {
  const tag = (input as { [Symbol.toStringTag]?: unknown } | null | undefined)?.[
    Symbol.toStringTag
  ];
  return tag === 'URLSearchParams' || tag === 'FormData';
}

/** The entries of a form, without its file inputs that were left empty. */
function entriesOf(form: Iterable<Entry>): Entry[] {
  return [...form].filter(
    ([, value]) => typeof value === 'string' || value.size > 0 || Boolean(value.name),
  );
}

/** The refusal that a route would answer the form with, if it goes over a limit. */
function refusalOf(
  entries: readonly Entry[],
  { settings: { limits } }: FormConfig,
): Wording | undefined {
  const texts = entries.flatMap(([key, value]) => (typeof value === 'string' ? [key + value] : []));
  const sizes = entries.flatMap(([, value]) => (typeof value === 'string' ? [] : [value.size]));
  if (texts.length > limits.formKeys || sizes.length > limits.files) return TOO_MANY_FIELDS;
  if (sizes.reduce((sum, size) => sum + size, 0) > limits.fileBytes)
    return filesTooLarge(limits.fileBytes);
  const bytes = new TextEncoder().encode(texts.join('')).length;
  return bytes > limits.bodyBytes ? tooManyBytes(limits.bodyBytes) : undefined;
}

function uploadOf(fieldname: string, file: FormFile, bytes = new ArrayBuffer(0)): object {
  const { Buffer } = globalThis as { Buffer?: { from(bytes: ArrayBuffer): Uint8Array } };
  const upload = {
    fieldname,
    originalname: file.name,
    encoding: '7bit',
    mimetype: file.type.split(';')[0]?.trim() || 'application/octet-stream',
    size: file.size,
    buffer: Buffer?.from(bytes) ?? new Uint8Array(bytes),
  };
  trustUpload(upload);
  return upload;
}

function inputOf(
  entries: readonly Entry[],
  config: FormConfig,
  contents?: readonly (ArrayBuffer | undefined)[],
): Input {
  const tree = new FormTree(config.settings.limits.depth);
  entries.forEach(([key, value], index) => {
    tree.add(key, typeof value === 'string' ? value : uploadOf(key, value, contents?.[index]));
  });
  return formInput(tree, FormPosition.root(config), 'form', contents ? undefined : UNREAD_FILES);
}

/** Reads a form as a route does. Throws if a field takes a file that has bytes. */
export function webFormInputSync(form: Iterable<Entry>, config: FormConfig): Input {
  const entries = entriesOf(form);
  const refusal = refusalOf(entries, config);
  return refusal ? { value: undefined, refusal } : inputOf(entries, config);
}

/** Reads a form as a route does. The result is a promise only if the form has files. */
export function webFormInput(form: Iterable<Entry>, config: FormConfig): Input | Promise<Input> {
  const entries = entriesOf(form);
  const refusal = refusalOf(entries, config);
  if (refusal) return { value: undefined, refusal };
  if (entries.every(([, value]) => typeof value === 'string')) return inputOf(entries, config);
  const contents = entries.map(async ([, value]) =>
    typeof value === 'string' ? undefined : value.arrayBuffer(),
  );
  return Promise.all(contents).then((read) => inputOf(entries, config, read));
}
