/** One name in a pattern. */
export interface Segment {
  /** Without brackets and quotes. */
  readonly text: string;
  readonly bracketed: boolean;
  readonly matcher: RegExp;
}

/** A property path that may hold `*`, such as `items[*].price`. */
export interface FieldPattern {
  readonly text: string;
  readonly segments: readonly Segment[];
}

const NAME = String.raw`[^.[\]]+`;
const KEY = String.raw`\[(?:'(.*?)'|"(.*?)"|([^[\]]*))\]`;
const SEGMENT = new RegExp(String.raw`(?:^|(?<!^)\.)(${NAME})|${KEY}`, 'gsy');

/** Parses a pattern, or throws. */
export function parsePattern(text: string): FieldPattern {
  const matches = typeof text === 'string' ? [...text.matchAll(SEGMENT)] : [];
  if (matches.length === 0 || matches.map(([whole]) => whole).join('') !== text) {
    throw new TypeError(`"${String(text)}" is not a field path, such as items[*].price.`);
  }
  const segments = matches.map(([, name, singleQuoted, doubleQuoted, key]): Segment => {
    // `tags[]` is how a form writes any element.
    const own = name ?? singleQuoted ?? doubleQuoted ?? (key || '*');
    const source = own.split('*').map((part) => part.replace(/[^\w\s]/g, '\\$&'));
    return {
      text: own,
      bracketed: name === undefined,
      matcher: new RegExp(`^${source.join('.*')}$`, 's'),
    };
  });
  return { text, segments };
}
