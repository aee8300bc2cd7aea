// Node gets CommonJS for both `import` and `require`: one copy per process, and Jest can load it.
// Bundlers get ES modules through the `module` condition, so that they can drop unused code.
import { execFileSync } from 'node:child_process';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { build } from 'esbuild';
import { deferRequires, droppableI18next } from './lazy-imports.js';

const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');

// A bundler keeps every top-level call, and with it every constraint, unless it is marked as pure.
const droppableConstraints = {
  name: 'droppable-constraints',
  setup(bundler) {
    bundler.onLoad({ filter: /[\\/]constraints[\\/].*\.ts$/ }, ({ path }) => ({
      loader: 'ts',
      contents: readFileSync(path, 'utf8').replace(
        /(?<==\s+)defineBuiltIn\b/g,
        '/* @__PURE__ */ $&',
      ),
    }));
  },
};

// Each build of class-transformer has a storage of its own, and a bundler may pick any of them.
const everyTransformerBuild = {
  name: 'every-transformer-build',
  setup(bundler) {
    const builds = ['cjs', 'esm5', 'esm2015'];
    const imports = builds.map(
      (name) =>
        `import { defaultMetadataStorage as ${name} } from 'class-transformer/${name}/storage.js';`,
    );
    bundler.onLoad({ filter: /[\\/]transformer-copies\.ts$/ }, () => ({
      contents: `${imports.join('\n')}\nexport const STORAGES = [${builds.join(', ')}];`,
    }));
  },
};

rmSync('dist', { recursive: true, force: true });
execFileSync(process.execPath, [tsc, '-p', 'tsconfig.build.json'], { stdio: 'inherit' });
writeFileSync('dist/cjs/package.json', '{ "type": "commonjs" }\n');
deferRequires('dist/cjs');

await build({
  entryPoints: {
    index: 'middleware/index.ts',
    core: 'src/index.ts',
    'class-validator': 'adapters/class-validator/index.ts',
  },
  outdir: 'dist/module',
  format: 'esm',
  target: 'es2022',
  charset: 'utf8',
  bundle: true,
  splitting: true,
  packages: 'external',
  plugins: [everyTransformerBuild, droppableConstraints, droppableI18next],
});
