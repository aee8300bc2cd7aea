import { fileURLToPath } from 'node:url';
import { transform } from 'esbuild';
import { configDefaults, defineConfig, type Plugin } from 'vitest/config';

const file = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

const library = [
  { find: /^express-databinder$/, replacement: file('middleware/index.ts') },
  { find: /^express-databinder\/core$/, replacement: file('src/index.ts') },
  {
    find: /^express-databinder\/class-validator$/,
    replacement: file('adapters/class-validator/index.ts'),
  },
];

/** Files named `*.standard.*` use standard decorators, which vitest cannot parse by itself. */
const standardDecorators: Plugin = {
  name: 'standard-decorators',
  enforce: 'pre',
  transform(code, id) {
    if (!/\.standard\.(test\.)?ts$/.test(id)) return undefined;
    return transform(code, { loader: 'ts', target: 'es2022', sourcemap: true, sourcefile: id });
  },
};

const shared = {
  exclude: [...configDefaults.exclude, 'test/toolchains/**', 'test/browser/**'],
  // Loading Express and the library anew for each file would take longer than the tests do.
  isolate: false,
  // Many tests provoke a warning on the way to something else. Those about one capture it.
  execArgv: ['--disable-warning=DataBinderWarning'],
  testTimeout: 30_000,
  hookTimeout: 60_000,
};

export default defineConfig({
  test: {
    // The default keeps one core for the runner, which leaves one worker on two cores.
    maxWorkers: '100%',
    projects: [
      {
        plugins: [standardDecorators],
        resolve: { alias: library },
        test: {
          ...shared,
          name: 'express 5, generated code',
          include: ['test/**/*.test.ts'],
        },
      },
      {
        plugins: [standardDecorators],
        resolve: { alias: [...library, { find: /^express$/, replacement: 'express4' }] },
        test: {
          ...shared,
          name: 'express 4, plain loops',
          include: ['test/**/*.test.ts'],
          // These start processes or a database, and gain nothing from a second run.
          exclude: [...shared.exclude, 'test/project/**', 'test/examples/**'],
          setupFiles: ['test/support/forbid-code-generation.ts'],
        },
      },
    ],
  },
});
