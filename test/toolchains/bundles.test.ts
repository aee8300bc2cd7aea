import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { runInNewContext } from 'node:vm';
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';
import { describe, expect, test } from 'vitest';
import { createProject, outputOf, outputOfBundle } from './support/project';
import { CHECKOUT, node, ownPackage, readJson } from './support/tools';

const NOT_BLANK: Record<string, string> = Object.fromEntries(
  readdirSync(join(CHECKOUT, 'locales'))
    .filter((file) => file.endsWith('.json'))
    .map((file) => [file.replace('.json', ''), readJson(join(CHECKOUT, 'locales', file)).NotBlank]),
);

const compilerOptions = { experimentalDecorators: true };

test('without a bundler, Node answers in every language', async () => {
  const tags = Object.keys(NOT_BLANK);
  expect(await outputOf(createProject('loading'), 'languages.cjs', ...tags)).toEqual(NOT_BLANK);
});

describe('a minified server bundle', () => {
  const project = () => createProject('bundle', { compilerOptions });
  const CODES = ['NotBlank.customer.name', 'NotBlank.name', 'NotBlank.String', 'NotBlank'];

  test('answers in every language from its one file', async () => {
    const options = { entryPoints: ['languages.ts'] };
    expect(await outputOfBundle(project(), options, ...Object.keys(NOT_BLANK))).toEqual(NOT_BLANK);
  });

  test('loses the class name from the most specific code, unless objectName gives it', async () => {
    const { derived, given } = await outputOfBundle(project(), { entryPoints: ['names.ts'] });
    const shortened = expect.stringMatching(/^NotBlank\.[\w$]{1,3}\.name$/);
    expect(derived).toEqual([shortened, ...CODES.slice(1)]);
    expect(given).toEqual(CODES);
  });

  test('keeps every code when the bundler keeps names', async () => {
    const options = { entryPoints: ['names.ts'], keepNames: true };
    expect(await outputOfBundle(project(), options)).toEqual({ derived: CODES, given: CODES });
  });
});

describe('the core in a browser bundle', () => {
  async function bundle(entry: string) {
    const { outputFiles } = await build({
      absWorkingDir: createProject('bundle', { beside: 'nothing else', compilerOptions }),
      entryPoints: [entry],
      bundle: true,
      minify: true,
      platform: 'browser',
      target: 'es2022',
      charset: 'utf8',
      globalName: 'form',
      write: false,
    });
    return outputFiles.map(({ text }) => text).join('');
  }

  /** Runs a bundle with the language's own globals and no others. */
  function check(code: string, input: object, strings = true) {
    const script = `${code}; JSON.stringify(form.check(${JSON.stringify(input)}))`;
    return JSON.parse(runInNewContext(script, {}, { contextCodeGeneration: { strings } }));
  }

  const languagesIn = (code: string) =>
    Object.entries(NOT_BLANK).flatMap(([tag, text]) => (code.includes(`"${text}"`) ? [tag] : []));

  test.each([
    ['allowed', true],
    ['forbidden', false],
  ])('checks a form with no Node globals, where eval is %s', async (_, strings) => {
    const code = await bundle('form.ts');
    const ana = { name: 'Ana', email: 'ana@example.com' };
    expect(check(code, { ...ana, age: '30' }, strings)).toEqual({ value: { ...ana, age: 30 } });
    expect(check(code, { name: 'A', email: 'ana', age: 17 }, strings).issues).toMatchObject([
      { path: ['name'], message: 'must have at least 3 characters' },
      { path: ['email'], message: 'must be a valid email address' },
      { path: ['age'], message: 'must be at least 18' },
    ]);
  });

  test('holds no language but English', async () => {
    expect(languagesIn(await bundle('form.ts'))).toEqual(['en']);
  });

  test('holds and speaks a language that the app imports', async () => {
    const code = await bundle('german-form.ts');
    expect(languagesIn(code)).toEqual(['de', 'en']);
    expect(check(code, {}).issues).toMatchObject([{ path: ['name'], message: NOT_BLANK.de }]);
  });

  test('holds i18next only if it imports createMessageSource', async () => {
    const bundles = await Promise.all(['form.ts', 'german-form.ts'].map(bundle));
    expect(bundles.map((code) => code.includes('languageChanged'))).toEqual([false, true]);
  });

  test('holds no i18next and no unused constraint under Vite either', async () => {
    const folder = createProject('bundle', { beside: 'nothing else', compilerOptions });
    const lib = { entry: 'emitted.ts', name: 'form', formats: ['iife'], fileName: 'form' };
    writeFileSync(
      join(folder, 'vite.config.js'),
      `export default ${JSON.stringify({ build: { lib } })}`,
    );
    await node(folder, ownPackage('vite/bin/vite.js'), 'build');
    const code = readFileSync(join(folder, 'dist/form.iife.js'), 'utf8');
    expect(check(code, { quantity: '2' }).bound).toEqual({ quantity: 2 });
    expect(code.includes('languageChanged')).toBe(false);
    expect(['Min', 'ISBN'].filter((name) => new RegExp(`name:.${name}\\b`).test(code))).toEqual([
      'Min',
    ]);
  });

  test('holds the schema writer and serialize only if it uses them', async () => {
    // A compiled binder is a Standard JSON Schema, so form.ts needs the schema writer.
    const bundles = await Promise.all(['binder.ts', 'form.ts', 'writer.ts'].map(bundle));
    const holding = (text: string) => bundles.map((code) => code.includes(text));
    expect(holding('additionalProperties')).toEqual([false, true, false]);
    expect(holding('JSON has no cycles')).toEqual([false, false, true]);
  });

  test('leaves out the constraints that the app does not use', async () => {
    const code = await bundle('form.ts');
    const names = ['NotBlank', 'Email', 'Max', 'Past', 'URL', 'UUID', 'ISBN', 'FieldsMatch'];
    expect(names.filter((name) => code.includes(`name:"${name}"`))).toEqual(['NotBlank', 'Email']);
  });

  test('reads emitted types, alone or with reflect-metadata loaded before or after it', async () => {
    const code = await bundle('emitted.ts');
    const library = readFileSync(ownPackage('reflect-metadata/Reflect.js'), 'utf8');
    const input = { quantity: '2' };
    const expected = check(`${library};${code}`, input);
    expect(expected.bound).toEqual({ quantity: 2 });
    expect(check(code, input)).toEqual(expected);
    expect(check(`${code};${library}`, input)).toEqual(expected);
    expect([library, code].map((one) => one.includes('@reflect-metadata'))).toEqual([true, false]);
  });

  test.for([
    ['form.ts', 71_000],
    ['binder.ts', 64_000],
    ['standard-schema.ts', 49_000],
  ] as const)('keeps %s within %i bytes gzipped', async ([entry, limit], { annotate }) => {
    const code = await bundle(entry);
    const gzipped = gzipSync(code).length;
    await annotate(`${Buffer.byteLength(code)} bytes minified, ${gzipped} gzipped`);
    expect(gzipped).toBeLessThanOrEqual(limit);
  });
});
