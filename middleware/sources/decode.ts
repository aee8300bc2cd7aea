import { isUtf8 } from 'node:buffer';
import { TextDecoder } from 'node:util';
import { Refusal, refuse } from './refusal';

/** Turns bytes into text, or gives `undefined` if they are not valid in the encoding. */
export interface Decoder {
  readonly name: string;
  decode(bytes: Buffer): string | undefined;
}

/** The decoder for UTF-8. */
export const UTF_8: Decoder = {
  name: 'UTF-8',
  decode(bytes) {
    const text = bytes.toString();
    // Invalid bytes decode to U+FFFD, but a client may also have sent that character itself.
    return !text.includes('\uFFFD') || isUtf8(bytes) ? text : undefined;
  },
};

// TextDecoder takes ASCII for windows-1252, which would garble any byte that is not ASCII after all.
const READ_AS_UTF_8 = /^(?:utf-?8|(?:us-)?ascii)$/;

/** The decoder for a charset, or the refusal if the runtime has none. */
export function decoderFor(charset: string | undefined): Decoder | Refusal {
  if (charset === undefined || READ_AS_UTF_8.test(charset)) return UTF_8;
  try {
    const decoder = new TextDecoder(charset, { fatal: true, ignoreBOM: true });
    const decode = (bytes: Buffer): string | undefined => {
      try {
        // Some Node releases take windows-1252 for Latin-1, and lose the €, unless they stream.
        return decoder.decode(bytes, { stream: true }) + decoder.decode();
      } catch {
        return undefined;
      }
    };
    return { name: charset.toUpperCase(), decode };
  } catch {
    return refuse.encoding(charset);
  }
}

/** The decoder for the charset of a form, unless it is unknown or ASCII is no part of it. */
export function formDecoderFor(charset: string | undefined): Decoder | undefined {
  const decoder = charset ? decoderFor(charset) : undefined;
  return decoder instanceof Refusal || decoder?.decode(Buffer.from('a')) !== 'a'
    ? undefined
    : decoder;
}

const LATIN_1: Decoder = { name: 'ISO-8859-1', decode: (bytes) => bytes.toString('latin1') };
// Some clients label each part as ASCII, whatever it holds.
const MISLABELLED: Decoder = {
  name: 'US-ASCII',
  decode: (bytes) => UTF_8.decode(bytes) ?? LATIN_1.decode(bytes),
};

/** The decoder for the charset that one part of a multipart form names. */
export function partDecoderFor(charset: string): Decoder | Refusal {
  if (/^(?:(?:us-)?ascii|ansi_x3\.4-1968)$/.test(charset)) return MISLABELLED;
  if (/^(?:latin1|iso[-_]?8859-?1(?::1987)?)$/.test(charset)) return LATIN_1;
  return decoderFor(/^(?:utf16le|ucs2)$/.test(charset) ? 'utf-16le' : charset);
}

/** JSON starts with an ASCII character, so zero bytes at its start reveal UTF-16 or UTF-32. */
function sniffCharset([a, b, c, d]: Buffer): string | undefined {
  if (a === 0xef && b === 0xbb && c === 0xbf) return 'utf-8';
  const isLittleEndian = (a === 0xff && b === 0xfe) || (a !== 0 && b === 0);
  if ((a === 0 && b === 0) || (isLittleEndian && c === 0 && d === 0)) return 'utf-32';
  if ((a === 0xfe && b === 0xff) || a === 0) return 'utf-16be';
  return isLittleEndian ? 'utf-16le' : undefined;
}

/** The text of a JSON body. An encoding detected from its bytes overrides the declared charset. */
export function decodeJson(bytes: Buffer, declared: string | undefined): string | Refusal {
  return decodeWith(sniffCharset(bytes) ?? declared, bytes);
}

/** The text of a plain body. It can start with any character, so only a byte-order mark is trusted. */
export function decodeText(bytes: Buffer, declared: string | undefined): string | Refusal {
  const hasMark = /^(?:efbbbf|fffe|feff)/.test(bytes.toString('hex', 0, 3));
  return decodeWith(hasMark ? sniffCharset(bytes) : declared, bytes);
}

function decodeWith(charset: string | undefined, bytes: Buffer): string | Refusal {
  const decoder = decoderFor(charset);
  if (decoder instanceof Refusal) return decoder;
  const text = decoder.decode(bytes);
  if (text === undefined) return refuse.malformedText(decoder.name);
  return text.charCodeAt(0) === 0xfeff ? text.slice(1) : text;
}
