import type { FormTree } from '../../src/forms/form-tree';
import { UndecodableText } from '../../src/read/reader';
import type { Decoder } from './decode';

const NEEDS_DECODING = /[%+\u0080-\uffff]/;
const ESCAPE = /%([\da-f]{2})/gi;

function decodeComponent(encoded: string, decoder: Decoder): string | undefined {
  if (!NEEDS_DECODING.test(encoded)) return encoded;
  const unescaped = encoded
    .replaceAll('+', ' ')
    .replace(ESCAPE, (_, hex: string) => String.fromCharCode(Number.parseInt(hex, 16)));
  return decoder.decode(Buffer.from(unescaped, 'latin1'));
}

/**
 * Reads `a=1&b=2`, given with one character for each byte, into a tree. Gives `false` if there are
 * more than `maxKeys`. Express's parsers are not used because they differ by release, drop keys
 * and replace invalid bytes, all in silence.
 */
export function parseUrlencoded(
  text: string,
  decoder: Decoder,
  tree: FormTree,
  maxKeys: number,
): boolean {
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
