import { readFileSync } from 'node:fs';
import type { FormConfig } from '../../src/forms/form-fields';
import { formInput } from '../../src/forms/form-input';
import type { FormTree } from '../../src/forms/form-tree';
import type { KeySource } from '../../src/forms/form-values';
import type { Input } from '../../src/run/input';
import type { UploadedFile } from '../../src/types/single/uploaded-file';
import { Refusal } from './refusal';

/** Only JSON parts are read, up to `bodyBytes`, and multer's disk storage has just written them. */
function readUpload({ buffer, path }: Partial<UploadedFile>): Uint8Array | undefined {
  try {
    return buffer ?? (path === undefined ? undefined : readFileSync(path));
  } catch {
    // A cloud storage engine may put a URL in `path`.
    return undefined;
  }
}

const FILES = { read: readUpload };
const MULTER_FILES = { ...FILES, areFromApp: true };

/** The input that a request's flat keys stand for, or the refusal if they go over a limit. */
export function treeInput(
  tree: FormTree,
  config: FormConfig,
  source: KeySource,
  isFromMulter = false,
): Input | Refusal {
  const input = formInput(tree, config, source, isFromMulter ? MULTER_FILES : FILES);
  const { refusal } = input;
  return refusal ? new Refusal(refusal.code === 'tooDeep' ? 400 : 413, refusal) : input;
}
