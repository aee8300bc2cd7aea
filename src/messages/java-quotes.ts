import type { Catalog, Message, Texts } from './catalog';

type ByLanguage = Readonly<Record<string, Texts>>;

/** A message of a `.properties` file whose quotes count only where there are arguments. */
export interface QuotedMessage {
  /** As Java's MessageFormat reads it: `L'adresse`. */
  readonly unquoted: string;
  /** As it is written: `L''adresse`. */
  readonly written: string;
}

/** For the texts that `loadMessages` gives, which hold the unquoted form, those messages by key. */
export const quotedMessages: WeakMap<Texts, ReadonlyMap<string, QuotedMessage>> = new WeakMap();

function asWritten(texts: Texts): Texts {
  const entries = [...(quotedMessages.get(texts) ?? [])]
    // The app may have replaced a message since it was loaded.
    .filter(([key, { unquoted }]) => texts[key] === unquoted)
    .map(([key, { written }]): [string, string] => [key, written]);
  return { ...texts, ...Object.fromEntries(entries) };
}

/** A catalog that, like Spring, shows a message as it is written where there are no arguments. */
export function withJavaQuotes(
  byLanguage: ByLanguage,
  catalogOf: (byLanguage: ByLanguage) => Catalog,
): Catalog {
  const unquoted = catalogOf(byLanguage);
  const entries = Object.entries(byLanguage);
  if (!entries.some(([, texts]) => quotedMessages.get(texts)?.size)) return unquoted;
  const written = catalogOf(
    Object.fromEntries(entries.map(([language, texts]) => [language, asWritten(texts)])),
  );
  // One object for each message, since the writer finds a circle of keys by identity.
  const pairs = new WeakMap<Message, Message>();
  return {
    ...unquoted,
    find(language, key, values) {
      const first = unquoted.find(language, key, values);
      if (!first) return undefined;
      const second = written.find(language, key, values) ?? first;
      const pair = pairs.get(first) ?? {
        formFor: (request, audience) =>
          (request.arguments?.length ? first : second).formFor(request, audience),
      };
      pairs.set(first, pair);
      return pair;
    },
  };
}
