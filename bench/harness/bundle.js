import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { LIBRARY_FOLDER } from './library-folder.js';

// Resolves the library by its name from its own folder, and so through its `exports`.
const measuredLibrary = {
  name: 'measured-library',
  setup({ onResolve, resolve }) {
    onResolve({ filter: /^express-databinder/ }, ({ path, kind, importer }) =>
      importer ? resolve(path, { kind, resolveDir: LIBRARY_FOLDER }) : undefined,
    );
  },
};

/** A file of bundle/ as a minified script for a browser, whose exports are in `form`. */
export async function bundleOf(name) {
  const { outputFiles } = await build({
    entryPoints: [fileURLToPath(new URL(`../bundle/${name}.js`, import.meta.url))],
    // In place of the checkout's, whose `paths` lead to the sources.
    tsconfigRaw: { compilerOptions: { experimentalDecorators: true } },
    plugins: [measuredLibrary],
    bundle: true,
    minify: true,
    platform: 'browser',
    target: 'es2022',
    charset: 'utf8',
    globalName: 'form',
    write: false,
  });
  return outputFiles[0].text;
}
