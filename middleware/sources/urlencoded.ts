import { type FlatReader, flatReader } from '../../src/forms/flat-form';
import type { FormConfig } from '../../src/forms/form-fields';
import { FormTree } from '../../src/forms/form-tree';
import { UndecodableText } from '../../src/read/reader';
import type { Input } from '../../src/run/input';
import type { UploadedFile } from '../../src/types/single/uploaded-file';
import { type Decoder, UTF_8 } from './decode';
import { addFile } from './multipart/multipart';
import { type Refusal, refuse } from './refusal';
import { treeInput } from './tree-input';

/** Gives the input that `a=1&b=2` stands for, from text with one character for each byte. */
export type UrlencodedReader = (
  text: string,
  decoder: Decoder,
  files?: readonly UploadedFile[],
) => Input | Refusal;

const ESCAPE = /%([\da-f]{2})/gi;

function decodeComponent(encoded: string, decoder: Decoder): string | undefined {
  const spaced = encoded.includes('+') ? encoded.replaceAll('+', ' ') : encoded;
  if (!/[%\u0080-\uffff]/.test(spaced)) return spaced;
  if (decoder === UTF_8 && !/[\u0080-\uffff]/.test(spaced)) {
    try {
      return decodeURIComponent(spaced);
    } catch {
      // It also refuses a stray percent sign, as in `100%`, which stands for itself.
    }
  }
  const bytes = spaced.replace(ESCAPE, (_, hex: string) =>
    String.fromCharCode(Number.parseInt(hex, 16)),
  );
  return decoder.decode(Buffer.from(bytes, 'latin1'));
}

/** Gives `false` if there are more than `maxKeys`. */
function fillTree(text: string, decoder: Decoder, tree: FormTree, maxKeys: number): boolean {
  let count = 0;
  for (const [pair] of text.matchAll(/[^&]+/g)) {
    if (++count > maxKeys) return false;
    const equals = pair.indexOf('=');
    const [key, value] =
      equals === -1 ? [pair, ''] : [pair.slice(0, equals), pair.slice(equals + 1)];
    const name = decodeComponent(key, decoder);
    const decoded = name === undefined ? undefined : decodeComponent(value, decoder);
    // A key with invalid bytes keeps its brackets, so that the error names the map that holds it.
    tree.add(
      name ?? key.replace(/%5B/gi, '[').replace(/%5D/gi, ']'),
      decoded ?? new UndecodableText(value),
      equals === -1,
    );
  }
  return true;
}

/**
 * Makes the reader of one route's query or form. Express's parsers are not used because they differ
 * by release, drop keys and replace invalid bytes, all in silence.
 */
export function urlencodedReader(config: FormConfig, source: 'form' | 'query'): UrlencodedReader {
  const { depth, formKeys } = config.settings.limits;
  // Node's limit on the size of headers bounds the number of keys in a query.
  const maxKeys = source === 'form' ? formKeys : Infinity;
  let readFlat: FlatReader | undefined;
  return (text, decoder, files) => {
    readFlat ??= flatReader(config, source, maxKeys);
    const flat = files?.length
      ? undefined
      : readFlat(text, (value) => decodeComponent(value, decoder));
    if (flat) return flat;
    const tree = new FormTree(depth);
    if (!fillTree(text, decoder, tree, maxKeys)) return refuse.tooManyFields();
    for (const file of files ?? []) addFile(tree, file);
    return treeInput(tree, config, source, Boolean(files?.length));
  };
}
