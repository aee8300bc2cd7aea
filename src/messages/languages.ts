import { BoundedCache } from '../cache/bounded-cache';

// More than any browser sends; the rest of a longer header is not worth the work.
const MAX_RANGES = 20;
const LANGUAGE_TAG = /^[a-z]{2,3}(?:[-_][a-z\d]{1,8}){0,4}$/i;

// Norwegian is asked for under three names.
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

/** The languages that a tag or an Accept-Language header asks for, and those that it refuses. */
export function parsePreferences(header: string): { wanted: string[]; refused: string[] } {
  const ranges = header.split(',', MAX_RANGES).flatMap((entry) => {
    const [range = '', weight = 'q=1'] = entry.split(';', 2).map((part) => part.trim());
    const quality = Number(/^q\s*=(.+)$/i.exec(weight)?.[1] ?? 1);
    const tag = LANGUAGE_TAG.test(range) ? canonicalTag(range) : undefined;
    return tag !== undefined && quality >= 0 ? [{ tag, quality }] : [];
  });
  ranges.sort((a, b) => b.quality - a.quality);
  return {
    wanted: ranges.filter(({ quality }) => quality > 0).map(({ tag }) => tag),
    refused: ranges.filter(({ quality }) => quality === 0).map(({ tag }) => tag),
  };
}

/** How far a language is from the wanted one; `undefined` if its readers could not use it. */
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

/** The best of the `available` languages for a tag or an Accept-Language header. */
export function negotiate(header: string, available: readonly string[]): string | undefined {
  const { wanted, refused } = parsePreferences(header);
  const acceptable = available.filter((name) => !refused.includes(canonicalTag(name) ?? name));
  for (const language of wanted) {
    const [best] = matchingLanguages(language, acceptable);
    if (best !== undefined) return best;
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
