import { BoundedCache } from '../cache/bounded-cache';

// No browser sends this many languages. The rest of a longer header is ignored, to limit the work.
const MAX_RANGES = 20;
const LANGUAGE_TAG = /^[a-z]{2,3}(?:[-_][a-z\d]{1,8}){0,4}$/i;

// Browsers ask for Norwegian as `no`, `nb` or `nn`.
const SAME_LANGUAGE: Readonly<Record<string, string>> = { no: 'nb', nn: 'nb' };

interface Tag {
  readonly canonical: string;
  readonly language: string;
  readonly script: string | undefined;
  readonly region: string | undefined;
}

const tags = new BoundedCache((text): Tag | null => {
  try {
    const locale = new Intl.Locale(text.replaceAll('_', '-'));
    const language = SAME_LANGUAGE[locale.language] ?? locale.language;
    const { baseName, region } = locale;
    return { canonical: baseName, language, script: locale.maximize().script, region };
  } catch {
    return null;
  }
});

/** A language tag as `Intl` spells it, or `undefined` if it is not one. */
export function canonicalTag(text: string): string | undefined {
  return tags.get(text)?.canonical;
}

/** Whether a request could ask for this language. */
export function isLanguageTag(text: unknown): boolean {
  return typeof text === 'string' && LANGUAGE_TAG.test(text) && canonicalTag(text) !== undefined;
}

/** What a language tag or an Accept-Language header asks for. */
export interface Preferences {
  /** Best first. It may hold `*`, which stands for every language that the header does not name. */
  readonly wanted: readonly string[];
  /** The languages with `q=0`. */
  readonly refused: readonly string[];
}

/** Reads a language tag or an Accept-Language header. */
export function parsePreferences(header: string): Preferences {
  const ranges = header.split(',', MAX_RANGES).flatMap((entry) => {
    const [range = '', weight = 'q=1'] = entry.split(';', 2).map((part) => part.trim());
    const quality = Number(/^q\s*=(.+)$/i.exec(weight)?.[1] ?? 1);
    const tag = range === '*' ? range : LANGUAGE_TAG.test(range) ? canonicalTag(range) : undefined;
    return tag !== undefined && quality >= 0 ? [{ tag, quality }] : [];
  });
  // At equal quality, a named language says more about the reader than `*` does.
  ranges.sort((a, b) => b.quality - a.quality || Number(a.tag === '*') - Number(b.tag === '*'));
  return {
    wanted: ranges.filter(({ quality }) => quality > 0).map(({ tag }) => tag),
    refused: ranges.filter(({ quality }) => quality === 0).map(({ tag }) => tag),
  };
}

/** Whether `range` is `language` or one of its parents, as `de` is for `de-AT`. */
export function covers(range: string, language: string): boolean {
  return `${language}-`.startsWith(`${range}-`);
}

/** How far a language is from the wanted one, or `undefined` if it cannot stand in for it. */
function distance(wanted: Tag, offered: Tag): number | undefined {
  if (offered.canonical === wanted.canonical) return 0;
  if (offered.language !== wanted.language) return undefined;
  if (offered.script !== wanted.script)
    return offered.canonical === offered.language ? 4 : undefined;
  if (offered.region === wanted.region) return 1;
  return offered.region === undefined ? 2 : 3;
}

/** Those of the `available` languages that can serve a reader of `language`, best first. */
export function matchingLanguages(language: string, available: readonly string[]): string[] {
  const wanted = tags.get(language);
  return available
    .flatMap((name) => {
      const offered = tags.get(name);
      const away =
        name === language ? 0 : wanted && offered ? distance(wanted, offered) : undefined;
      return away === undefined ? [] : [{ name, away }];
    })
    .sort((a, b) => a.away - b.away)
    .map(({ name }) => name);
}

/** The outcome of {@link negotiate}. */
export interface LanguageChoice {
  /** The language to answer in. */
  readonly language: string;
  /** The reader's language that it serves, such as `de-CH` for `de`. */
  readonly wanted: string;
}

/**
 * The best of the `available` languages for a tag or an Accept-Language header. `*` takes the
 * `fallback` if it can. `substitutesFor` names the languages that may stand in for a missing one.
 */
export function negotiate(
  header: string,
  available: readonly string[],
  fallback: string,
  substitutesFor: (language: string) => readonly string[],
): LanguageChoice | undefined {
  const { wanted, refused } = parsePreferences(header);
  const isIn = (ranges: readonly string[], name: string): boolean =>
    ranges.some((range) => covers(range, canonicalTag(name) ?? name));
  // The most specific range decides: `de;q=0` refuses `de-AT`, unless that is asked for by name.
  const acceptable = available.filter(
    (name) => !isIn(refused, name) || wanted.includes(canonicalTag(name) ?? name),
  );
  for (const range of wanted) {
    if (range === '*') {
      const language = [fallback, ...available].find(
        (name) => !isIn([...wanted, ...refused], name),
      );
      if (language !== undefined) return { language, wanted: language };
      continue;
    }
    for (const candidate of [range, ...substitutesFor(range)]) {
      const [language] = matchingLanguages(candidate, acceptable);
      if (language !== undefined) return { language, wanted: range };
    }
  }
  return undefined;
}

const pluralForms = new BoundedCache((language) => {
  const rules = new Intl.PluralRules(canonicalTag(language) ?? 'en');
  return new BoundedCache((count) => rules.select(Number(count)));
});

/** The plural form that a language uses for a number. */
export function pluralFormOf(language: string, count: number): Intl.LDMLPluralRule {
  return pluralForms.get(language).get(`${count}`);
}
