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

/** These have configurations of their own. */
const ELSEWHERE = [...configDefaults.exclude, 'test/toolchains/**', 'test/browser/**'];

/** Slow tests whose results depend on neither the version of Express nor that of Node. */
const RUN_ONCE = [
  // They start a compiler, a linter, other processes or a database.
  'test/project/{architecture,docs,exports,types}.test.ts',
  'test/declare/compiler-errors.test.ts',
  'test/examples/**',
  // They try both generated code and plain loops by themselves.
  'test/properties/{class-graphs,declarations,fast-path,field-lists,generated-code}.test.ts',
  'test/properties/{both-directions,linear-work,updates}.test.ts',
];

const shared = {
  // Loading Express and the library anew for each file would take longer than the tests do.
  isolate: false,
  // Many tests provoke a warning on the way to something else. Those about one capture it.
  execArgv: ['--disable-warning=DataBinderWarning'],
  testTimeout: 30_000,
  hookTimeout: 60_000,
};

// The mode `runtime` is for the run on a further version of Node.
export default defineConfig(({ mode }) => ({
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
          exclude: mode === 'runtime' ? [...ELSEWHERE, ...RUN_ONCE] : ELSEWHERE,
        },
      },
      {
        plugins: [standardDecorators],
        resolve: { alias: [...library, { find: /^express$/, replacement: 'express4' }] },
        test: {
          ...shared,
          name: 'express 4, plain loops',
          include: ['test/**/*.test.ts'],
          exclude: [...ELSEWHERE, ...RUN_ONCE, 'test/project/**'],
          setupFiles: ['test/support/forbid-code-generation.ts'],
        },
      },
    ],
  },
}));
