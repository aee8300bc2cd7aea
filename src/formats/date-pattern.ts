/** A pattern in the letters of Java's `DateTimeFormatter`, as a translation to and from ISO 8601. */
export interface DatePattern {
  /** The letters that it has, in the order `yMdHmsS`. */
  readonly letters: string;
  /** Matches what the pattern can spell. It does not know how many days each month has. */
  readonly regexp: RegExp;
  /** The day, the time or both in ISO 8601, or `undefined` if the string is spelled otherwise. */
  toIso(text: string): string | undefined;
  /** Spells a `YYYY-MM-DDTHH:mm:ss` with an optional fraction. */
  fromIso(iso: string): string;
}

interface NumberPart {
  readonly letter: string;
  /** How often the letter is repeated. */
  readonly width: number;
}

type Part = NumberPart | string;

const LETTERS = ['y', 'M', 'd', 'H', 'm', 's', 'S'];
const TOKEN = /([a-zA-Z])\1*|''|'((?:[^']|'')+)'|[^]/gu;
const RESERVED = /^[[\]{}#]$/;
const REGEXP_SYNTAX = /[\\^$.*+?()[\]{}|]/g;
const TWO_DIGITS: Readonly<Record<string, string>> = {
  M: '0[1-9]|1[0-2]',
  d: String.raw`0[1-9]|[12]\d|3[01]`,
  H: String.raw`[01]\d|2[0-3]`,
  m: String.raw`[0-5]\d`,
  s: String.raw`[0-5]\d`,
};

function partOf([token, letter, quoted]: RegExpMatchArray): Part {
  if (token === "'") throw new TypeError('a quote is not closed.');
  if (RESERVED.test(token))
    throw new TypeError(`${token} is not supported. Quote it as '${token}'.`);
  if (letter === undefined) return (quoted ?? token).replaceAll("''", "'");
  if (!LETTERS.includes(letter)) {
    throw new TypeError(
      `the letter ${letter} is not supported. Use ${LETTERS.join(' ')}, and quote others, as in 'T'.`,
    );
  }
  const widest = letter === 'y' ? 4 : letter === 'S' ? 9 : 2;
  if (token.length > widest) {
    throw new TypeError(`${token} is not supported. The longest is ${letter.repeat(widest)}.`);
  }
  return { letter, width: token.length };
}

function hasFixedWidth({ letter, width }: NumberPart): boolean {
  return letter === 'S' || width % 2 === 0;
}

/** Throws if a string could be read in two ways, as `111` can under `Md`. */
function assertUnambiguous(parts: readonly Part[]): void {
  const seen = new Set<string>();
  let open: string | undefined;
  for (const part of parts) {
    if (typeof part === 'string') {
      if (/\D/.test(part)) open = undefined;
      continue;
    }
    if (seen.has(part.letter)) throw new TypeError(`${part.letter} appears twice.`);
    seen.add(part.letter);
    if (hasFixedWidth(part)) continue;
    if (open) throw new TypeError(`nothing shows where ${open} ends and ${part.letter} begins.`);
    open = part.letter;
  }
}

function sourceOf(part: Part): string {
  if (typeof part === 'string') return part.replace(REGEXP_SYNTAX, '\\$&');
  const { letter, width } = part;
  const twoDigits = TWO_DIGITS[letter];
  if (twoDigits === undefined) return `(\\d{${width}${hasFixedWidth(part) ? '' : ',4'}})`;
  const oneDigit = letter === 'M' || letter === 'd' ? '[1-9]' : '\\d';
  return width === 2 ? `(${twoDigits})` : `(${twoDigits}|${oneDigit})`;
}

function digitsInIso({ letter, width }: NumberPart, digits: string): string {
  if (letter === 'S') return digits;
  if (letter !== 'y') return digits.padStart(2, '0');
  // As in Java, a year of two digits is from 2000 to 2099.
  return width === 2 ? `20${digits}` : digits.padStart(4, '0');
}

function digitsInPattern({ letter, width }: NumberPart, digits: string): string {
  if (letter === 'S') return digits.slice(0, width).padEnd(width, '0');
  if (letter === 'y' && width === 2) return digits.slice(-2);
  return `${Number(digits)}`.padStart(width, '0');
}

/** Compiles a pattern such as `dd/MM/yyyy HH:mm`. Throws for what it does not support. */
export function compileDatePattern(pattern: string): DatePattern {
  const parts = Array.from(pattern.matchAll(TOKEN), partOf);
  assertUnambiguous(parts);
  const numbers = parts.filter((part) => typeof part !== 'string');
  const regexp = new RegExp(`^${parts.map(sourceOf).join('')}$`);
  return {
    letters: LETTERS.filter((letter) => numbers.some((part) => part.letter === letter)).join(''),
    regexp,
    toIso(text) {
      const match = regexp.exec(text);
      if (!match) return undefined;
      const found: Record<string, string> = {};
      numbers.forEach((part, at) => (found[part.letter] = digitsInIso(part, match[at + 1] ?? '')));
      const { y, M, d, H, m = '00', s = '00', S } = found;
      const day = y && `${y}-${M}-${d}`;
      const time = H && `${H}:${m}:${s}${S ? `.${S}` : ''}`;
      return day && time ? `${day}T${time}` : (day ?? time);
    },
    fromIso(iso) {
      const digits = iso.split(/\D/);
      const spell = (part: Part): string =>
        typeof part === 'string'
          ? part
          : digitsInPattern(part, digits[LETTERS.indexOf(part.letter)] ?? '');
      return parts.map(spell).join('');
    },
  };
}
