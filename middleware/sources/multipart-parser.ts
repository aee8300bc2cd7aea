import type { Readable } from 'node:stream';
import type busboy from 'busboy';
import { format } from 'content-type';
import type { Limits } from '../../src/api/options';
import { warnOnce } from '../../src/diagnostics/warnings';
import { UndecodableText } from '../../src/read/reader';
import type { BodyConsumer, BodyStream } from './body-stream';
import { ByteCollector } from './byte-collector';
import { MULTIPART } from './content-type';
import type { PartLookup, PartUse } from './part-lookup';
import { refuse } from './refusal';
import { SequenceCounter } from './sequence-counter';

/** A file part. Its `buffer` is shorter than its `size` if the route had no use for the rest. */
export interface FilePart {
  readonly fieldname: string;
  readonly originalname: string;
  readonly encoding: string;
  readonly mimetype: string;
  readonly size: number;
  readonly buffer: Buffer;
}

/** One part of a multipart form. */
export interface Part {
  readonly name: string;
  value: string | UndecodableText | FilePart | undefined;
}

/** What the parser needs to know about a route and a request. */
export interface MultipartSettings {
  readonly limits: Required<Limits>;
  readonly lookup: PartLookup;
  /** The length of the body, if it is known in advance. */
  readonly length: number | undefined;
}

// The allowance for each part's boundary and headers, beyond the limits on content.
const BYTES_PER_PART = 1024;
const REPLACEMENT = '\uFFFD';

function maxLength({ bodyBytes, fileBytes }: Required<Limits>, boundaries: number): number {
  return bodyBytes + fileBytes + boundaries * BYTES_PER_PART;
}

/** An empty file input counts as a key, so every part is either a key or a file. */
function maxBoundaries({ formKeys, files }: Required<Limits>): number {
  return formKeys + files + 1;
}

/** Browsers escape these three characters in names, and no others. */
function unescapeName(name: string): string {
  return name.replace(/%(?:22|0D|0A)/g, decodeURIComponent);
}

/**
 * Parses one multipart body with busboy, within the limits.
 * @internal Left out of the published types, since apps do not install busboy's.
 */
export class MultipartParser implements BodyConsumer {
  readonly #stream: BodyStream<Part[]>;
  readonly #settings: MultipartSettings;
  readonly #parser: busboy.Busboy;
  readonly #parts: Part[] = [];
  readonly #used = { bodyBytes: 0, formKeys: 0, fileBytes: 0, files: 0 };
  #received = 0;
  /** busboy silently skips a part whose Content-Disposition it cannot read. This count shows it. */
  readonly #boundaries: SequenceCounter;
  /** busboy decodes invalid bytes to U+FFFD. This count shows how many the client really sent. */
  readonly #replacements = new SequenceCounter(Buffer.from(REPLACEMENT));

  /** Throws for a boundary that no header can hold. */
  constructor(
    createParser: typeof busboy,
    boundary: string,
    settings: MultipartSettings,
    stream: BodyStream<Part[]>,
  ) {
    this.#stream = stream;
    this.#settings = settings;
    this.#boundaries = new SequenceCounter(Buffer.from(`\r\n--${boundary}`));
    // The first boundary has no line break before it.
    this.#boundaries.add(Buffer.from('\r\n'));
    this.#parser = createParser({
      headers: { 'content-type': format({ type: MULTIPART, parameters: { boundary } }) },
      defParamCharset: 'utf8',
      limits: { fieldSize: settings.limits.bodyBytes + 1 },
    })
      .on('field', stream.listener(this.#onField.bind(this)))
      .on('file', (name, file, info) => {
        // Its errors are also the parser's, but an unheard one would end the process.
        file.on('error', () => undefined);
        stream.listener(() => this.#onFile(name, file, info))();
      })
      .on('finish', stream.listener(this.#onFinish.bind(this)))
      .on('error', () => stream.finish(refuse.malformedMultipart()));
  }

  write(chunk: Buffer): void {
    const { limits } = this.#settings;
    this.#boundaries.add(chunk);
    this.#replacements.add(chunk);
    if (this.#boundaries.count > maxBoundaries(limits)) {
      return this.#stream.finish(refuse.tooManyFields());
    }
    const limit = maxLength(limits, this.#boundaries.count);
    // Checked after parsing, so that the limit on files or on text is named where one applies.
    this.#parser.write(chunk, () => {
      if ((this.#received += chunk.length) > limit) this.#stream.finish(refuse.tooManyBytes());
    });
  }

  end(): void {
    this.#parser.end();
  }

  #onField(name: string | undefined, value: string | undefined, info: busboy.FieldInfo): void {
    // An old way to send several files in one part, as `curl -F 'files=@a,b'` does.
    if (info.mimeType === 'multipart/mixed')
      return this.#stream.finish(refuse.encoding(info.mimeType));
    // busboy gives no value for a part in a charset that it does not know.
    const part = this.#addPart(name, value ?? new UndecodableText(''));
    this.#count('formKeys');
    this.#countText(info.valueTruncated ? Infinity : Buffer.byteLength(part.name + (value ?? '')));
  }

  #onFile(name: string | undefined, file: Readable, info: busboy.FileInfo): void {
    const part = this.#addPart(name, undefined);
    const { limits, lookup, length = 0 } = this.#settings;
    const use = lookup.useOf(part.name);
    // A body that is sure to be refused is parsed only to tell which limit it breaks.
    const maxBytes = use && length <= maxLength(limits, maxBoundaries(limits)) ? use.maxBytes : 0;
    const originalname = unescapeName((info.filename as string | undefined) ?? '');
    const content = new ByteCollector();
    const replacements = new SequenceCounter(Buffer.from(REPLACEMENT));
    let size = 0;
    this.#countText(Buffer.byteLength(part.name));
    const onData = (chunk: Buffer): void => {
      size += chunk.length;
      replacements.add(chunk);
      if (use?.isJson) this.#countText(chunk.length);
      else this.#countFileBytes(chunk.length, size, part.name, use);
      const room = maxBytes - content.length;
      if (room > 0) content.add(chunk.subarray(0, room));
    };
    const onEnd = (): void => {
      this.#replacements.count -= replacements.count;
      // A browser sends a part with no name and no bytes for a file input that is left empty.
      const isEmptyInput = size === 0 && originalname === '';
      this.#count(isEmptyInput || use?.isJson ? 'formKeys' : 'files');
      if (isEmptyInput) return;
      const { encoding, mimeType: mimetype } = info;
      const buffer = content.bytes();
      part.value = { fieldname: part.name, originalname, encoding, mimetype, buffer, size };
    };
    file.on('data', this.#stream.listener(onData)).on('end', this.#stream.listener(onEnd));
  }

  #onFinish(): void {
    const parts = this.#parts;
    const isWhole = this.#boundaries.count === parts.length + 1;
    if (!isWhole) return this.#stream.finish(refuse.malformedMultipart());
    const suspects = parts.flatMap((part) => {
      const text = part.value;
      return typeof text === 'string' && text.includes(REPLACEMENT) ? [{ part, text }] : [];
    });
    const decoded = suspects.reduce((sum, { text }) => sum + text.split(REPLACEMENT).length - 1, 0);
    if (decoded > this.#replacements.count) {
      for (const { part, text } of suspects) part.value = new UndecodableText(text);
    }
    this.#stream.finish(parts);
  }

  #addPart(name: string | undefined, value: Part['value']): Part {
    if (name === undefined) this.#stream.finish(refuse.malformedMultipart());
    const part = { name: unescapeName(name ?? ''), value };
    this.#parts.push(part);
    return part;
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

  /** Discarded bytes count too, or an upload could go on without end. */
  #countFileBytes(bytes: number, fileSize: number, name: string, use?: PartUse): void {
    const { fileBytes } = this.#settings.limits;
    if ((this.#used.fileBytes += bytes) <= fileBytes) return;
    if (use && fileSize > fileBytes && use.maxBytes > fileBytes && use.maxBytes < Infinity) {
      warnOnce(
        this.#settings.lookup,
        `A @FileSize allows ${use.maxBytes} bytes, but limits.fileBytes has refused the file at ${fileBytes}. Raise that limit.`,
      );
    }
    this.#stream.finish(
      fileSize > fileBytes ? refuse.fileTooLarge(name, fileBytes) : refuse.filesTooLarge(fileBytes),
    );
  }
}
