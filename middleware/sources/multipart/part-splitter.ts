/** Takes the parts of a multipart body. Each `begin` is followed by its `content` and its `end`. */
export interface PartListener {
  /** `head` is the part's header lines, with one character for each byte. */
  begin(head: string): void;
  content(bytes: Buffer): void;
  end(): void;
}

/** RFC 2046 allows 70 characters. Beyond 250, `Buffer.indexOf` can take more than linear time. */
export const MAX_BOUNDARY_LENGTH = 200;
/** The size of one part's headers, which is also what Node allows a request. */
export const MAX_HEAD_BYTES: number = 16 * 1024;

const CR = 0x0d;
const BLANK_LINE = '\r\n\r\n';

/** Cuts a stream into parts at its boundaries, wherever its chunks end. */
export class PartSplitter {
  /** The number of boundaries so far. */
  boundaries = 0;
  /** The size of all headers so far. */
  headBytes = 0;
  readonly #delimiter: Buffer;
  readonly #listener: PartListener;
  #state: 'preamble' | 'head' | 'content' | 'epilogue' | 'malformed' = 'preamble';
  /** The last bytes, if they may begin a delimiter. The first one has no line break before it. */
  #pending: Buffer = Buffer.from('\r\n');
  /** The headers so far, and their last characters, which may begin the blank line. */
  #head = '';
  #headEnd = '';

  constructor(boundary: string, listener: PartListener) {
    this.#delimiter = Buffer.from(`\r\n--${boundary}`, 'latin1');
    this.#listener = listener;
  }

  /** Whether the last boundary has come, and nothing before it was malformed. */
  get isComplete(): boolean {
    return this.#state === 'epilogue';
  }

  get isMalformed(): boolean {
    return this.#state === 'malformed';
  }

  /** Gives up at the boundary after `maxBoundaries`, since one chunk can hold thousands. */
  write(chunk: Buffer, maxBoundaries: number): void {
    const bytes = this.#pending.length > 0 ? Buffer.concat([this.#pending, chunk]) : chunk;
    const delimiter = this.#delimiter;
    let start = 0;
    for (let at; (at = bytes.indexOf(delimiter, start)) !== -1; start = at + delimiter.length) {
      this.#take(bytes.subarray(start, at));
      if (++this.boundaries > maxBoundaries) return;
      this.#nextPart();
    }
    const end = this.#startOfPending(bytes, start);
    this.#pending = bytes.subarray(end);
    this.#take(bytes.subarray(start, end));
  }

  /** A header's value holds no CR, so the only one in a delimiter is its first byte. */
  #startOfPending(bytes: Buffer, start: number): number {
    const from = Math.max(start, bytes.length - this.#delimiter.length + 1);
    const at = from + bytes.subarray(from).lastIndexOf(CR);
    const isPrefix =
      at >= from && this.#delimiter.compare(bytes, at, undefined, 0, bytes.length - at) === 0;
    return isPrefix ? at : bytes.length;
  }

  #nextPart(): void {
    if (this.#state === 'content') this.#listener.end();
    this.#state = this.#state === 'content' || this.#state === 'preamble' ? 'head' : 'malformed';
    this.#head = this.#headEnd = '';
  }

  #take(bytes: Buffer): void {
    if (bytes.length === 0) return;
    if (this.#state === 'content') this.#listener.content(bytes);
    else if (this.#state === 'head') this.#takeHead(bytes);
  }

  #takeHead(bytes: Buffer): void {
    const known = this.#head.length;
    const text = bytes.toString('latin1', 0, MAX_HEAD_BYTES + '\r\n'.length - known);
    // Searching all of the headers again for each chunk would take quadratic time.
    const recent = this.#headEnd + text;
    const blank = recent.indexOf(BLANK_LINE);
    const used = blank === -1 ? text.length : blank + BLANK_LINE.length - this.#headEnd.length;
    this.#head += text.slice(0, used);
    this.#headEnd = recent.slice(1 - BLANK_LINE.length);
    this.headBytes += used;
    if (known < 2 && recent.length >= 2 && !recent.startsWith('\r\n')) {
      this.#state = recent.startsWith('--') ? 'epilogue' : 'malformed';
    } else if (blank !== -1) {
      this.#state = 'content';
      this.#listener.begin(this.#head.slice('\r\n'.length, -BLANK_LINE.length));
      this.#take(bytes.subarray(used));
    } else if (used < bytes.length) {
      this.#state = 'malformed';
    }
  }
}
