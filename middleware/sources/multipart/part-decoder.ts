import { UndecodableText } from '../../../src/read/reader';
import { type Decoder, formDecoderFor, partDecoderFor, UTF_8 } from '../decode';
import type { PartHeaders } from './part-headers';
import { Refusal, refuse } from '../refusal';

/** Browsers escape these three characters in names, and no others. */
function unescapeName(name: string): string {
  return name.replace(/%(?:22|0D|0A)/g, decodeURIComponent);
}

function withoutFolder(path: string): string {
  const name = path.slice(Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1);
  return name === '.' || name === '..' ? '' : name;
}

/** Decodes the names and the text of one multipart form. */
export class PartDecoder {
  readonly #ofRequest: Decoder | undefined;
  #ofForm: Decoder | undefined;

  /** `charset` is that of the request's Content-Type. */
  constructor(charset: string | undefined) {
    this.#ofRequest = formDecoderFor(charset);
  }

  /** Takes the value of a `_charset_` field: the default for the whole form (RFC 7578, 4.6). */
  setCharset(value: Buffer): void {
    this.#ofForm ??= formDecoderFor(value.toString('latin1').trim().toLowerCase());
  }

  /** A name from a part's headers. */
  name(sent: string): string | Refusal {
    const name = this.#decode(Buffer.from(sent, 'latin1'));
    if (name !== undefined) return unescapeName(name);
    return refuse.malformedText((this.#ofForm ?? UTF_8).name);
  }

  /** A file's name without its folder, or `''` if it has none. */
  filename({ filename = '', decodedFilename }: PartHeaders): string | Refusal {
    const path =
      decodedFilename === undefined ? this.name(filename) : unescapeName(decodedFilename);
    return path instanceof Refusal ? path : withoutFolder(path);
  }

  /** The content of a part that is no file. */
  text(bytes: Buffer, { charset }: PartHeaders): string | UndecodableText {
    if (bytes.length === 0) return '';
    if (charset === undefined) return this.#decode(bytes) ?? new UndecodableText(bytes.toString());
    const decoder = partDecoderFor(charset);
    if (decoder instanceof Refusal) return new UndecodableText('');
    return decoder.decode(bytes) ?? new UndecodableText(bytes.toString());
  }

  /** The request's charset comes last, since some clients state their default whatever they send. */
  #decode(bytes: Buffer): string | undefined {
    if (this.#ofForm) return this.#ofForm.decode(bytes);
    return UTF_8.decode(bytes) ?? this.#ofRequest?.decode(bytes);
  }
}
