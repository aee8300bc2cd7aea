import { builtinModules } from 'node:module';
import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import typescript from 'typescript-eslint';

// Each folder of src/ may import those in the rows above its own.
const STAGES = [
  ['reflection', 'diagnostics', 'formats'],
  ['cache', 'types'],
  ['model', 'messages'],
  ['paths', 'positions', 'values'],
  ['decorators', 'derive', 'errors', 'field-lists'],
  ['run'],
  ['results', 'rules', 'access'],
  ['check', 'custom-constraints'],
  ['constraints', 'read', 'validators'],
  ['compound-types', 'forms', 'normalize', 'plan'],
  ['codegen', 'methods', 'serialize'],
  ['schema', 'update'],
  ['defined-types'],
  ['api'],
];

const OUTSIDE_THE_CORE = {
  regex: `^(express(/|$)|express-databinder|node:|(${builtinModules.join('|')})$)|/middleware(/|$)`,
  message: 'The core also runs in a browser, so it imports neither Express, Node nor middleware/.',
};

const OPTIONAL_PEERS = {
  regex: '^class-(validator|transformer)(/|$)|/adapters(/|$)',
  message:
    'An app that does not import an adapter loads neither it nor the library that it is for.',
};

const PAST_THE_EXTENSION_API = {
  regex: '/src(/(?!extension-api$)|$)',
  message: 'An adapter reaches the core only through src/extension-api.ts.',
};

const importsOf = (files, patterns) => ({
  files,
  rules: { 'no-restricted-imports': ['error', { patterns }] },
});

const stageRules = STAGES.flatMap((row, index) =>
  row.map((stage) => {
    const later = STAGES.slice(index).flat();
    const regex = `^(\\.\\./)+(${[...later, 'index', 'extension-api'].join('|')})(/|$)`;
    const message = 'Imports point one way: see STAGES in eslint.config.js.';
    return importsOf([`src/${stage}/**`], [OUTSIDE_THE_CORE, OPTIONAL_PEERS, { regex, message }]);
  }),
);

export default defineConfig(
  { ignores: ['**/dist/', 'coverage/'] },
  js.configs.recommended,
  typescript.configs.recommended,
  {
    rules: {
      '@typescript-eslint/no-unused-vars': [
        'error',
        { argsIgnorePattern: '^_', varsIgnorePattern: '^_', ignoreRestSiblings: true },
      ],
    },
  },
  {
    files: ['**/*.{js,mjs,cjs}'],
    languageOptions: {
      globals: Object.fromEntries(
        Object.getOwnPropertyNames(globalThis).map((name) => [name, 'readonly']),
      ),
    },
  },
  {
    files: ['**/*.cjs'],
    languageOptions: { sourceType: 'commonjs' },
    rules: { '@typescript-eslint/no-require-imports': 'off' },
  },
  {
    files: ['src/**/*.ts', 'middleware/**/*.ts', 'adapters/**/*.ts'],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-floating-promises': 'error',
    },
  },
  importsOf(['src/**'], [OUTSIDE_THE_CORE, OPTIONAL_PEERS]),
  importsOf(['middleware/**'], [OPTIONAL_PEERS]),
  importsOf(['adapters/**'], [OUTSIDE_THE_CORE, PAST_THE_EXTENSION_API]),
  {
    files: ['src/**', 'adapters/**'],
    rules: {
      'no-restricted-globals': ['error', 'Buffer', 'process', 'require'],
      'no-restricted-syntax': [
        'error',
        {
          selector: 'ImportExpression, TSImportType',
          message: 'Use an import statement: the rules about imports do not see import().',
        },
      ],
    },
  },
  stageRules,
);
