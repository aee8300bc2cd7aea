// Keeps i18next, dot-properties and the languages from loading in apps that do not use them.
// The source has plain imports, because every bundler and test runner can follow those.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';

const I18NEXT = 'src/messages/i18next/library';

/** The files that use some imports only inside functions, and which imports those are. */
const LAZY_IMPORTS = {
  [I18NEXT]: /"i18next"/,
  'middleware/message-files/properties': /"dot-properties"/,
  'middleware/bundled-languages': /\.json"/,
};

/** In the compiled CommonJS, moves each of those `require` calls to where its result is used. */
export function deferRequires(folder) {
  for (const [file, lazy] of Object.entries(LAZY_IMPORTS)) {
    const path = join(folder, `${file}.js`);
    let code = readFileSync(path, 'utf8');
    const imports = [...code.matchAll(/^const (\w+) = (.*require\(.*\));\r?\n/gm)];
    const deferred = imports.filter(([, , call]) => lazy.test(call));
    if (deferred.length === 0) throw new Error(`${path} has no import that matches ${lazy}.`);
    for (const [line, name, call] of deferred) {
      code = code.replace(line, '').replace(new RegExp(`\\b${name}\\b`, 'g'), () => call);
    }
    writeFileSync(path, code);
  }
}

/**
 * An esbuild plug-in that writes the import of i18next to a file of its own. i18next does not declare
 * that it is free of side effects, so a bundler can drop it only by dropping a file that does.
 */
export const droppableI18next = {
  name: 'droppable-i18next',
  setup(bundler) {
    const folder = join(bundler.initialOptions.outdir, 'i18next');
    bundler.onResolve({ filter: /^\.\/library$/ }, ({ resolveDir }) =>
      /[\\/]i18next$/.test(resolveDir)
        ? { path: './i18next/library.js', external: true }
        : undefined,
    );
    bundler.onEnd(async () => {
      await build({ entryPoints: [`${I18NEXT}.ts`], outdir: folder, format: 'esm' });
      writeFileSync(join(folder, 'package.json'), '{ "type": "module", "sideEffects": false }\n');
    });
  },
};
