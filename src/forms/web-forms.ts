import type { Wording } from '../messages/resolvable';
import { TOO_MANY_FIELDS, tooManyBytes } from '../read/binding-errors';
import type { Input } from '../run/input';
import { isEmptyFileInput, type UploadedFile, type WebFile } from '../types/single/uploaded-file';
import type { FileAccess } from './embedded-json';
import type { FormConfig } from './form-fields';
import { formInput } from './form-input';
import { FormTree } from './form-tree';
import { assertEmpty, refusalOfFiles, uploadOf } from './web-files';

type Entry = readonly [key: string, value: string | WebFile];

const UNREAD_FILES: FileAccess = { read: bytesOfUnread, take: bytesOfUnread };

/** Only an empty file's bytes are known without reading it. */
function bytesOfUnread(file: UploadedFile): Uint8Array {
  assertEmpty(file);
  return file.buffer;
}

/** Whether the input is a `URLSearchParams` or a `FormData`, from any realm or polyfill. */
export function isWebForm(input: unknown): input is Iterable<Entry> {
  const tag = (input as { [Symbol.toStringTag]?: unknown } | null | undefined)?.[
    Symbol.toStringTag
  ];
  return tag === 'URLSearchParams' || tag === 'FormData';
}

function isChosenFile(value: Entry[1]): value is WebFile {
  return typeof value !== 'string' && !isEmptyFileInput(value);
}

/** The refusal that a route would answer the form with, if it goes over a limit. */
function refusalOf(
  entries: readonly Entry[],
  { settings: { limits } }: FormConfig,
): Wording | undefined {
  // As on a route, an empty file input counts as a key.
  const texts = entries.flatMap(([key, value]) =>
    isChosenFile(value) ? [] : [typeof value === 'string' ? key + value : key],
  );
  if (texts.length > limits.formKeys) return TOO_MANY_FIELDS;
  const refusal = refusalOfFiles(entries.map(([, value]) => value).filter(isChosenFile), limits);
  if (refusal) return refusal;
  const bytes = new TextEncoder().encode(texts.join('')).length;
  return bytes > limits.bodyBytes ? tooManyBytes(limits.bodyBytes) : undefined;
}

function inputOf(
  entries: readonly Entry[],
  config: FormConfig,
  contents?: readonly (ArrayBuffer | undefined)[],
): Input {
  const tree = new FormTree(config.settings.limits.depth);
  entries.forEach(([key, value], index) => {
    if (typeof value === 'string') tree.add(key, value);
    else if (isEmptyFileInput(value)) tree.addEmptyFile(key);
    else tree.add(key, uploadOf(key, value, contents?.[index]));
  });
  return formInput(tree, config, 'form', contents ? undefined : UNREAD_FILES);
}

/** Reads a form as a route does. Throws if a field takes a file that has bytes. */
export function webFormInputSync(form: Iterable<Entry>, config: FormConfig): Input {
  const entries = [...form];
  const refusal = refusalOf(entries, config);
  return refusal ? { value: undefined, refusal } : inputOf(entries, config);
}

/** Reads a form as a route does. The result is a promise only if the form has files. */
export function webFormInput(form: Iterable<Entry>, config: FormConfig): Input | Promise<Input> {
  const entries = [...form];
  const refusal = refusalOf(entries, config);
  if (refusal) return { value: undefined, refusal };
  if (!entries.some(([, value]) => isChosenFile(value))) return inputOf(entries, config);
  const contents = entries.map(async ([, value]) =>
    isChosenFile(value) ? value.arrayBuffer() : undefined,
  );
  return Promise.all(contents).then((read) => inputOf(entries, config, read));
}
