// Node gets CommonJS for both `import` and `require`: one copy per process, and Jest can load it.
// Bundlers get ES modules through the `module` condition, so that they can drop unused code.
import { execFileSync } from 'node:child_process';
import { cpSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { rollup } from 'rollup';
import { everyTransformerBuild, pureConstraints, smallMetadata } from './for-bundlers.js';
import { lazyImports } from './lazy-imports.js';
import { projectPath, sources } from './sources.js';

const ENTRIES = ['middleware/index.ts', 'src/index.ts', 'adapters/class-validator/index.ts'];

async function bundle(plugins, output) {
  const build = await rollup({
    input: ENTRIES,
    plugins: [...plugins, sources],
    // Leaves no import that is there only for its side effects, but for this one.
    treeshake: { moduleSideEffects: ['reflect-metadata'] },
    onwarn(warning) {
      throw new Error(warning.message);
    },
  });
  await build.write({ generatedCode: { preset: 'es2015', symbols: false }, ...output });
}

// One other character makes Node decode a whole file slowly, and hold it in twice the memory.
const asciiOnly = {
  name: 'ascii-only',
  renderChunk: (code) =>
    code.replace(
      /[\x80-\uffff]/g,
      (one) => `\\u${one.charCodeAt(0).toString(16).padStart(4, '0')}`,
    ),
};

rmSync('dist', { recursive: true, force: true });
const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
execFileSync(process.execPath, [tsc, '-p', 'tsconfig.build.json'], { stdio: 'inherit' });

// Finding and opening a file costs Node more than compiling it, so each entry point's code is one
// file. The entry points only list the exports, because `import` scans them for those names.
await bundle([lazyImports, asciiOnly], {
  dir: 'dist/cjs',
  format: 'cjs',
  esModule: true,
  dynamicImportInCjs: false,
  hoistTransitiveImports: false,
  minifyInternalExports: false,
  entryFileNames: ({ facadeModuleId }) => projectPath(facadeModuleId).replace(/\.ts$/, '.js'),
  chunkFileNames: '[name].js',
  manualChunks(id) {
    const path = projectPath(id);
    if (ENTRIES.includes(path)) return undefined;
    if (path.startsWith('adapters/')) return 'adapters/class-validator/adapter';
    return path.startsWith('middleware/') ? 'middleware/middleware' : 'src/core';
  },
});
cpSync('locales', 'dist/cjs/locales', { recursive: true });
writeFileSync('dist/cjs/package.json', '{ "type": "commonjs" }\n');

// A bundler drops a whole file more readily than a part of one, so each module stays a file.
await bundle([everyTransformerBuild, pureConstraints, smallMetadata], {
  dir: 'dist/module',
  format: 'es',
  preserveModules: true,
  hoistTransitiveImports: false,
});
