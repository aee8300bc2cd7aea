import en from '../../locales/en.json';
import { type Catalog, fixedCatalog, type Texts } from './catalog';

let bundled: Catalog = fixedCatalog({ en });

/** The texts that come with the library. The core has English only, to keep bundles small. */
export function bundledCatalog(): Catalog {
  return bundled;
}

/** Adds languages to English. The main entry point does so when it is loaded. */
export function bundleLanguages(languages: Readonly<Record<string, Texts>>): void {
  bundled = fixedCatalog({ en, ...languages });
}
