// Keeps i18next, dot-properties and the languages from loading in apps that do not use them.
// The source has plain imports, because every bundler and test runner can follow those.
import { projectPath } from './sources.js';

/** The files that use some imports only inside functions, and which imports those are. */
const LAZY_IMPORTS = {
  'src/messages/i18next/library.ts': /^i18next$/,
  'middleware/message-files/properties.ts': /^dot-properties$/,
  'middleware/bundled-languages.ts': /\.json$/,
};

const IMPORT = /^import (?:(\w+)|\{ (\w+) \}) from '(.+)';\r?\n/gm;

/** A Rollup plug-in for CommonJS, which puts a `require` where each of those imports is used. */
export const lazyImports = {
  name: 'lazy-imports',
  transform(source, id) {
    const lazy = LAZY_IMPORTS[projectPath(id)];
    if (!lazy) return undefined;
    const deferred = [...source.matchAll(IMPORT)].filter(([, , , from]) => lazy.test(from));
    if (deferred.length === 0) throw new Error(`${id} has no import that matches ${lazy}.`);
    return deferred.reduce((code, [line, whole, member, from]) => {
      const call = `require('${from}')${member ? `.${member}` : ''}`;
      // Not a key of an object, or a part of a string or a path.
      const use = new RegExp(`(?<=\\s)${whole ?? member}(?=[,(])`, 'g');
      return code.replace(line, '').replace(use, () => call);
    }, source);
  },
};
