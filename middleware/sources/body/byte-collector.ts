// Each Buffer object takes heap, so a body that arrives byte by byte must not keep one per chunk.
const MAX_CHUNKS = 1024;

/** Gathers the chunks of a stream. */
export class ByteCollector {
  /** The number of bytes so far. */
  length = 0;
  readonly #blocks: Buffer[] = [];
  readonly #chunks: Buffer[] = [];

  add(chunk: Buffer): void {
    this.length += chunk.length;
    if (this.#chunks.push(chunk) === MAX_CHUNKS) {
      this.#blocks.push(Buffer.concat(this.#chunks.splice(0)));
    }
  }

  /** All bytes so far. A lone chunk is not copied, so it may be a view of a larger buffer. */
  bytes(): Buffer {
    const [first] = this.#chunks;
    return first?.length === this.length
      ? first
      : Buffer.concat([...this.#blocks, ...this.#chunks]);
  }
}
