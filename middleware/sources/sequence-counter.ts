/** Counts a byte sequence in a stream, also where it is split between chunks. */
export class SequenceCounter {
  count = 0;
  readonly #sequence: Buffer;
  /** The last bytes so far, one fewer than the sequence has. */
  #tail: Buffer = Buffer.alloc(0);

  constructor(sequence: Buffer) {
    this.#sequence = sequence;
  }

  add(chunk: Buffer): void {
    const overlap = this.#sequence.length - 1;
    const seam = Buffer.concat([this.#tail, chunk.subarray(0, overlap)]);
    for (const bytes of [seam, chunk]) {
      let at = -1;
      while ((at = bytes.indexOf(this.#sequence, at + 1)) !== -1) this.count++;
    }
    this.#tail = (chunk.length < overlap ? seam : chunk).subarray(-overlap);
  }
}
