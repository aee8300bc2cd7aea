// Static imports, so that the messages are still there when an app is bundled into one file.
// Each is used inside a function, which lets scripts/lazy-imports.js load it on first use.
import ar from '../locales/ar.json';
import cs from '../locales/cs.json';
import da from '../locales/da.json';
import de from '../locales/de.json';
import en from '../locales/en.json';
import es from '../locales/es.json';
import fa from '../locales/fa.json';
import fi from '../locales/fi.json';
import fr from '../locales/fr.json';
import he from '../locales/he.json';
import hi from '../locales/hi.json';
import hu from '../locales/hu.json';
import id from '../locales/id.json';
import it from '../locales/it.json';
import ja from '../locales/ja.json';
import ko from '../locales/ko.json';
import nb from '../locales/nb.json';
import nl from '../locales/nl.json';
import pl from '../locales/pl.json';
import ptBR from '../locales/pt-BR.json';
import pt from '../locales/pt.json';
import ro from '../locales/ro.json';
import ru from '../locales/ru.json';
import sk from '../locales/sk.json';
import sv from '../locales/sv.json';
import th from '../locales/th.json';
import tr from '../locales/tr.json';
import uk from '../locales/uk.json';
import vi from '../locales/vi.json';
import zhCN from '../locales/zh-CN.json';
import zhTW from '../locales/zh-TW.json';
import { bundledCatalog } from '../src/messages/bundled-catalog';
import type { Catalog } from '../src/messages/catalog';

/** Every bundled language. The core has English only. */
export const ALL_LANGUAGES: Catalog = bundledCatalog({
  en: () => en,
  ar: () => ar,
  cs: () => cs,
  da: () => da,
  de: () => de,
  es: () => es,
  fa: () => fa,
  fi: () => fi,
  fr: () => fr,
  he: () => he,
  hi: () => hi,
  hu: () => hu,
  id: () => id,
  it: () => it,
  ja: () => ja,
  ko: () => ko,
  nb: () => nb,
  nl: () => nl,
  pl: () => pl,
  'pt-BR': () => ptBR,
  pt: () => pt,
  ro: () => ro,
  ru: () => ru,
  sk: () => sk,
  sv: () => sv,
  th: () => th,
  tr: () => tr,
  uk: () => uk,
  vi: () => vi,
  'zh-CN': () => zhCN,
  'zh-TW': () => zhTW,
});
