import { warnOnce } from '../../../src/diagnostics/warnings';
import type { Limits } from '../../../src/plan/options';
import type { UndecodableText } from '../../../src/read/reader';
import type { BodyConsumer, BodyStream } from '../body/body-stream';
import { ByteCollector } from '../body/byte-collector';
import { Refusal, refuse } from '../refusal';
import { PartDecoder } from './part-decoder';
import { parsePartHeaders, type PartHeaders } from './part-headers';
import type { PartLookup, PartUse } from './part-lookup';
import { MAX_HEAD_BYTES, PartSplitter } from './part-splitter';
import type { UploadShare } from './upload-share';

/** A file part. Its `buffer` is shorter than its `size` if the route had no use for the rest. */
export interface FilePart {
  readonly fieldname: string;
  readonly originalname: string;
  readonly encoding: string;
  readonly mimetype: string;
  readonly size: number;
  readonly buffer: Buffer;
}

/** One part of a multipart form. An empty file input has no value. */
export interface Part {
  readonly name: string;
  readonly value: string | UndecodableText | FilePart | undefined;
}

/** What the parser needs to know about a route and a request. */
export interface MultipartSettings {
  readonly limits: Required<Limits>;
  readonly lookup: PartLookup;
  readonly boundary: string;
  /** The charset in the request's Content-Type. */
  readonly charset: string | undefined;
  /** The length of the body, if it is known in advance. */
  readonly length: number | undefined;
  /** Not set if the host holds the whole body already. */
  readonly share: UploadShare | undefined;
}

/** The part that is arriving. */
interface OpenPart {
  readonly headers: PartHeaders;
  readonly content: ByteCollector;
  /** Set for a file. `maxBytes` is how much of it is kept. */
  readonly file?: { name: string; use: PartUse | undefined; maxBytes: number };
  size: number;
}

// The allowance for each part's boundary and headers, beyond the limits on content.
const BYTES_PER_PART = 1024;
// RFC 7578 has dropped transfer encodings. Any other label, such as `binary`, leaves bytes as they are.
const TRANSFER_ENCODING = /base64|quoted-printable|uue/;

function maxLength({ bodyBytes, fileBytes }: Required<Limits>, boundaries: number): number {
  return bodyBytes + fileBytes + boundaries * BYTES_PER_PART;
}

/** An empty file input counts as a key, so every part is either a key or a file. */
function maxBoundaries({ formKeys, files }: Required<Limits>): number {
  return formKeys + files + 1;
}

function isFile({ filename, decodedFilename, mediaType }: PartHeaders): boolean {
  return (decodedFilename ?? filename) !== undefined || mediaType === 'application/octet-stream';
}

/** Parses one multipart body, within the limits. */
export class MultipartParser implements BodyConsumer {
  readonly #stream: BodyStream<Part[]>;
  readonly #settings: MultipartSettings;
  readonly #splitter: PartSplitter;
  readonly #decoder: PartDecoder;
  /** Parts are decoded at the end, since `_charset_` may be the last of them. */
  readonly #decodeLater: (() => Part | Refusal)[] = [];
  readonly #used = { bodyBytes: 0, formKeys: 0, fileBytes: 0, files: 0 };
  #open: OpenPart | undefined;
  #received = 0;
  #hasBadHeaders = false;

  constructor(settings: MultipartSettings, stream: BodyStream<Part[]>) {
    this.#stream = stream;
    this.#settings = settings;
    this.#decoder = new PartDecoder(settings.charset);
    this.#splitter = new PartSplitter(settings.boundary, {
      begin: stream.listener((head) => this.#begin(head)),
      content: stream.listener((bytes) => this.#open && this.#add(this.#open, bytes)),
      end: stream.listener(() => this.#open && this.#close(this.#open)),
    });
  }

  write(chunk: Buffer): void {
    const { limits } = this.#settings;
    this.#splitter.write(chunk, maxBoundaries(limits));
    const { boundaries, isMalformed } = this.#splitter;
    if (boundaries > maxBoundaries(limits)) return this.#stream.finish(refuse.tooManyFields());
    if (isMalformed) return this.#stream.finish(refuse.malformedMultipart());
    // Checked after parsing, so that the limit on files or on text is named where one applies.
    this.#received += chunk.length;
    if (this.#received > maxLength(limits, boundaries)) this.#stream.finish(refuse.tooManyBytes());
  }

  end(): void {
    if (this.#hasBadHeaders || !this.#splitter.isComplete) {
      return this.#stream.finish(refuse.malformedMultipart());
    }
    const parts = this.#decodeLater.map((decode) => decode());
    this.#stream.finish(parts.find((part) => part instanceof Refusal) ?? (parts as Part[]));
  }

  #begin(head: string): void {
    const { limits, lookup, length = 0 } = this.#settings;
    const { headBytes, boundaries } = this.#splitter;
    // Headers cost far more to read than a file's bytes, so they cannot use the room for those.
    if (headBytes > MAX_HEAD_BYTES + limits.bodyBytes + boundaries * BYTES_PER_PART) {
      return this.#stream.finish(refuse.tooManyBytes(limits.bodyBytes));
    }
    const headers = parsePartHeaders(head);
    this.#hasBadHeaders ||= !headers;
    if (!headers) return;
    if (TRANSFER_ENCODING.test(headers.transferEncoding)) {
      return this.#stream.finish(refuse.encoding(headers.transferEncoding));
    }
    this.#countText(headers.name.length);
    const part = { headers, content: new ByteCollector(), size: 0 };
    if (!isFile(headers)) {
      this.#open = part;
      // An old way to send several files in one part, as `curl -F 'files=@a,b'` does.
      const isNested = headers.mediaType === 'multipart/mixed';
      return isNested ? this.#stream.finish(refuse.encoding(headers.mediaType)) : undefined;
    }
    const name = this.#decoder.name(headers.name);
    if (name instanceof Refusal) return this.#stream.finish(name);
    const use = lookup.useOf(name);
    // A body that is sure to be refused is parsed only to tell which limit it breaks.
    const maxBytes = use && length <= maxLength(limits, maxBoundaries(limits)) ? use.maxBytes : 0;
    this.#open = { ...part, file: { name, use, maxBytes } };
  }

  #add(part: OpenPart, bytes: Buffer): void {
    const { file, content } = part;
    part.size += bytes.length;
    const kept = Math.min(bytes.length, (file?.maxBytes ?? Infinity) - content.length);
    if (!file || file.use?.isJson) this.#countText(bytes.length);
    else if ((this.#used.fileBytes += bytes.length) > this.#settings.limits.fileBytes) {
      // Discarded bytes count too, or an upload could go on without end.
      return this.#stream.finish(this.#tooLarge(file.name, part.size, file.use));
    } else if (kept > 0 && this.#settings.share?.take(kept) === false) {
      return this.#stream.finish(refuse.uploadCapacity());
    }
    if (kept > 0) content.add(bytes.subarray(0, kept));
  }

  #close({ headers, content, file, size }: OpenPart): void {
    this.#open = undefined;
    const decoder = this.#decoder;
    const buffer = content.bytes();
    if (!file) {
      if (headers.name === '_charset_') decoder.setCharset(buffer);
      this.#decodeLater.push(() => {
        const name = decoder.name(headers.name);
        return name instanceof Refusal ? name : { name, value: decoder.text(buffer, headers) };
      });
      return this.#count('formKeys');
    }
    const { name, use } = file;
    // A browser sends a part with no name and no bytes for a file input that is left empty.
    const isEmptyInput = size === 0 && decoder.filename(headers) === '';
    this.#decodeLater.push(() => {
      const originalname = decoder.filename(headers);
      if (originalname instanceof Refusal) return originalname;
      const { transferEncoding: encoding, mediaType: mimetype } = headers;
      const value = { fieldname: name, originalname, encoding, mimetype, buffer, size };
      return { name, value: isEmptyInput ? undefined : value };
    });
    this.#count(isEmptyInput || use?.isJson ? 'formKeys' : 'files');
  }

  #count(limit: 'formKeys' | 'files'): void {
    if (++this.#used[limit] > this.#settings.limits[limit]) {
      this.#stream.finish(refuse.tooManyFields());
    }
  }

  #countText(bytes: number): void {
    const { bodyBytes } = this.#settings.limits;
    if ((this.#used.bodyBytes += bytes) > bodyBytes) {
      this.#stream.finish(refuse.tooManyBytes(bodyBytes));
    }
  }

  /** The refusal for the file that has taken the form over `fileBytes`. */
  #tooLarge(name: string, size: number, use: PartUse | undefined): Refusal {
    const { fileBytes } = this.#settings.limits;
    if (size <= fileBytes) return refuse.filesTooLarge(fileBytes);
    if (use && use.maxBytes > fileBytes && use.maxBytes < Infinity) {
      warnOnce(
        this.#settings.lookup,
        `A @FileSize allows ${use.maxBytes} bytes, but limits.fileBytes has refused the file at ${fileBytes}. Raise that limit.`,
      );
    }
    // A smaller @FileSize is the limit that the sender's next try has to meet.
    return refuse.fileTooLarge(name, Math.min(fileBytes, use?.maxBytes ?? Infinity));
  }
}
