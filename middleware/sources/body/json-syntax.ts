/** A place in a text. Both numbers start at 1, and columns count UTF-16 code units. */
export type TextPosition = Readonly<Record<'line' | 'column', number>>;

const SPACE = /[ \t\n\r]*/y;
const NUMBER_OR_WORD = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?|true|false|null/y;
// Every character from the space up, except the quote and the backslash.
const UNESCAPED = /[ !#-[\]-\uffff]*/y;
const ESCAPE = /\\(?:["\\/bfnrt]|u[\da-fA-F]{4})/y;

/** Moves through JSON text, and stops at the first thing that does not belong. */
class Scanner {
  offset = 0;

  constructor(readonly text: string) {}

  /** Uses a stack of its own, since the depth of malformed text has no limit. */
  scan(): boolean {
    const closers: string[] = [];
    do {
      if (closers.at(-1) === '}' && !(this.#string() && this.#take(':'))) return false;
      const closer = this.#take('{') ? '}' : this.#take('[') ? ']' : undefined;
      if (closer && !this.#take(closer)) {
        closers.push(closer);
        continue;
      }
      if (!closer && !this.#scalar()) return false;
      while (closers.length > 0 && !this.#take(',')) {
        if (!this.#take(closers.pop())) return false;
      }
    } while (closers.length > 0);
    this.#match(SPACE);
    return this.offset === this.text.length;
  }

  #scalar(): boolean {
    return this.#match(NUMBER_OR_WORD) || this.#string();
  }

  #string(): boolean {
    if (!this.#take('"')) return false;
    do this.#match(UNESCAPED);
    while (this.#match(ESCAPE));
    if (this.text[this.offset] !== '"') return false;
    this.offset++;
    return true;
  }

  /** Skips white space, and then the character if it is next. */
  #take(character: string | undefined): boolean {
    if (this.text.charCodeAt(this.offset) <= 0x20) this.#match(SPACE);
    if (this.text[this.offset] !== character) return false;
    this.offset++;
    return true;
  }

  #match(pattern: RegExp): boolean {
    pattern.lastIndex = this.offset;
    if (!pattern.test(this.text)) return false;
    this.offset = pattern.lastIndex;
    return true;
  }
}

/**
 * Where a text stops being JSON, or `undefined` if it is valid. The message of `JSON.parse` is no
 * help: it differs between Node releases, often lacks the position, and quotes the text.
 */
export function syntaxErrorIn(text: string): TextPosition | undefined {
  const scanner = new Scanner(text);
  if (scanner.scan()) return undefined;
  let line = 1;
  let lineStart = 0;
  for (let at = 0; at < scanner.offset; at++) {
    if (text[at] === '\n' || (text[at] === '\r' && text[at + 1] !== '\n')) {
      line++;
      lineStart = at + 1;
    }
  }
  return { line, column: scanner.offset - lineStart + 1 };
}
