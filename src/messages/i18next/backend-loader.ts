import { canonicalTag, matchingLanguages } from '../languages';
import type { Connector, Instance } from './instance';

/** The state of one namespace in one language. */
interface Load {
  done: Promise<void>;
  /** The time from which the backend may be asked again. `Infinity` once it has answered. */
  retryAt: number;
  tries: number;
  unanswered: number;
}

// Each language that was asked for is remembered, and clients can invent regions without end.
const MAX_GUESSED_REGIONS = 100;
const FIRST_PAUSE_MILLIS = 250;
const MAX_PAUSE_MILLIS = 30_000;
// A read that takes longer than this is no longer waited for.
const OVERDUE_MILLIS = 700;
// i18next runs ten reads at a time, so reads that hang must not use up those of the app.
const MAX_UNANSWERED = 2;

/** Loads languages from an instance's backend. `loadLanguages()` would change its `preload` setting. */
export class BackendLoader {
  /** By language, the namespaces that are kept here because the instance does not list them. */
  readonly unlisted = new Map<string, Map<string, object>>();
  readonly #i18n: Instance;
  readonly #loads = new Map<string, Load>();
  readonly #guessedRegions = new Set<string>();

  constructor(i18n: Instance) {
    this.#i18n = i18n;
  }

  /** The languages to ask the backend for, on behalf of a reader of `language`. */
  candidates(language: string, offered: readonly string[], mayGuess: boolean): string[] {
    const { supportedLngs } = this.#i18n.options;
    const matches = matchingLanguages(language, offered);
    if (!mayGuess && matches.length === 0) return [];
    if (supportedLngs) return matchingLanguages(language, supportedLngs);
    // A backend cannot list its languages, so the only way to find one is to ask for it.
    const [base = ''] = (canonicalTag(language) ?? '').split('-');
    if (!base || Intl.PluralRules.supportedLocalesOf(base).length === 0) return matches;
    const regions = this.#guessedRegions;
    if (mayGuess && language !== base && regions.size < MAX_GUESSED_REGIONS) regions.add(language);
    return [...matches, ...(regions.has(language) ? [language] : []), base];
  }

  /** Loads one namespace, unless it is there or has failed too recently. It never rejects. */
  load(language: string, namespace: string): Promise<void> | undefined {
    const { backendConnector, resourceStore } = this.#i18n.services;
    if (!backendConnector || resourceStore?.data[language]?.[namespace]) return undefined;
    const name = `${language}|${namespace}`;
    const load = this.#loads.get(name) ?? {
      done: Promise.resolve(),
      retryAt: 0,
      tries: 0,
      unanswered: 0,
    };
    this.#loads.set(name, load);
    if (Date.now() >= load.retryAt && load.unanswered < MAX_UNANSWERED) {
      load.done = this.#read(backendConnector, language, namespace, load);
    }
    return load.done;
  }

  #read(connector: Connector, language: string, namespace: string, load: Load): Promise<void> {
    // The first failure is retried by the next request. After that, the pause doubles each time.
    const pause =
      load.tries && Math.min(FIRST_PAUSE_MILLIS * 2 ** (load.tries - 1), MAX_PAUSE_MILLIS);
    load.tries++;
    load.unanswered++;
    load.retryAt = Infinity;
    return new Promise((resolve) => {
      const giveUp = (): void => {
        load.retryAt = Date.now() + pause;
        resolve();
      };
      const timer = setTimeout(giveUp, OVERDUE_MILLIS);
      const finish = (error: unknown, texts?: object): void => {
        clearTimeout(timer);
        load.unanswered--;
        if (error) {
          giveUp();
          connector.emit('failedLoading', language, namespace, error);
        } else {
          load.retryAt = Infinity;
          resolve();
          this.#store(connector, language, namespace, texts);
        }
      };
      try {
        // Claiming that all tries are used up turns off i18next's own retries, which take 11 seconds.
        connector.read(language, namespace, 'read', Infinity, undefined, finish);
      } catch (error) {
        finish(error);
      }
    });
  }

  #store(connector: Connector, language: string, namespace: string, texts?: object): void {
    // Storing a namespace that the instance does not list would add it to the `ns` setting.
    if ([this.#i18n.options.ns].flat().includes(namespace)) {
      connector.loaded(`${language}|${namespace}`, null, texts);
    } else if (texts) {
      const namespaces = this.unlisted.get(language) ?? new Map<string, object>();
      this.unlisted.set(language, namespaces.set(namespace, texts));
    }
  }
}
