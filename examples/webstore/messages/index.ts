import ar from './ar.json';
import de from './de.json';
import en from './en.json';
import es from './es.json';
import fa from './fa.json';
import fr from './fr.json';
import he from './he.json';
import ja from './ja.json';

/** The store's own texts, by error code. The library brings those of its constraints. */
export const messages = { en, de, es, fr, ja, ar, fa, he } satisfies Record<string, typeof en>;
