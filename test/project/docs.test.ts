import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import { build } from 'esbuild';
import * as library from 'express-databinder';
import ts from 'typescript';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { followGuide, STEPS } from '../support/guide';
import { blocksOf, createSourceProject, FENCED, read, ROOT, writeFiles } from '../support/manual';
import { FIELD_OPTIONS } from '../../src/decorators/field-decorators';
import { BINDER_OPTIONS, DEFAULT_LIMITS } from '../../src/plan/options';
import * as constraints from '../../src/constraints/index';
import { MESSAGE_SOURCE_OPTIONS } from '../../src/messages/message-source';

const QUICKSTART = 'examples/quickstart/app.ts';

const proseOf = (page: string) => read(page).replace(FENCED, '');
const captures = (text: string, pattern: RegExp) =>
  [...text.matchAll(pattern)].map(([, capture = '']) => capture);

const manual = fs
  .readdirSync(join(ROOT, 'docs'))
  .filter((name) => name.endsWith('.md'))
  .map((name) => `docs/${name}`);
const pages = ['README.md', 'CONTRIBUTING.md', ...manual];

describe('the TypeScript samples', () => {
  // Inside the checkout, so that the samples find express and the other packages.
  const folder = join(ROOT, `node_modules/.cache/manual-${process.pid}`);
  const samples = pages
    .flatMap((page) => blocksOf(page, 'ts'))
    .filter(({ name, file }) => !file || !/^docs\/(guide|recipes)\.md/.test(name))
    .map((block, index) => ({ ...block, file: join(folder, `${index}.ts`) }));
  // Each step of the guide is compiled with the files of the steps before it.
  const steps = STEPS.map((_, index) => ({
    blocks: STEPS.slice(0, index + 1).flat(),
    path: join(folder, `step-${index + 1}`),
  }));
  const stepFiles = steps.flatMap(({ blocks, path }) =>
    [...new Set(blocks.map(({ file = '' }) => file))]
      .filter((file) => file.endsWith('.ts'))
      .map((file) => ({ file: join(path, file), name: relative(folder, join(path, file)) })),
  );
  const { config } = ts.readConfigFile(join(ROOT, 'tsconfig.json'), ts.sys.readFile);

  beforeAll(() => {
    fs.mkdirSync(folder, { recursive: true });
    for (const { file, code } of samples) fs.writeFileSync(file, code);
    for (const { path, blocks } of steps) writeFiles(path, blocks);
  });
  afterAll(() => fs.rmSync(folder, { recursive: true }));

  test('compile, each with its own imports', { timeout: 180_000 }, () => {
    const { options } = ts.parseJsonConfigFileContent(config, ts.sys, ROOT);
    const sources = [...samples, ...stepFiles];
    const files = sources.map(({ file }) => file);
    const program = ts.createProgram(files, options);
    const faults = sources.flatMap(({ file, name }) => {
      const source = program.getSourceFile(file);
      return [
        ...program.getSyntacticDiagnostics(source),
        ...program.getSemanticDiagnostics(source),
      ].map(({ messageText }) => `${name} ${ts.flattenDiagnosticMessageText(messageText, '\n')}`);
    });
    expect(samples.map(({ name }) => name.split(':')[0])).toContain('docs/constraints.md');
    expect(faults).toEqual([]);
  });

  test('run without a warning, and print what their → comments say', async () => {
    // The README's app listens, and has tests of its own.
    const runnable = samples.filter(({ code }) => code !== read(QUICKSTART));
    const contents = `
      import { format } from 'node:util';
      const printed = [];
      const warnings = [];
      console.log = (...values) => printed.at(-1).push(format(...values));
      process.emitWarning = (warning) => warnings.push(warning);
      ${runnable.map(({ file }) => `printed.push([]); await import(${JSON.stringify(file)});`).join('\n')}
      process.stdout.write(JSON.stringify({ printed, warnings }));`;
    const outfile = join(folder, 'all.mjs');
    await build({
      absWorkingDir: ROOT,
      stdin: { contents, resolveDir: ROOT },
      tsconfigRaw: { compilerOptions: { experimentalDecorators: true } },
      alias: {
        'express-databinder': './middleware/index.ts',
        'express-databinder/core': './src/index.ts',
        'express-databinder/class-validator': './adapters/class-validator/index.ts',
        'express-databinder/locales': './locales',
      },
      bundle: true,
      packages: 'external',
      format: 'esm',
      target: 'node20',
      // Several samples have a class of the same name, and message codes hold it.
      keepNames: true,
      outfile,
    });
    const { printed, warnings } = JSON.parse(
      execFileSync(process.execPath, [outfile], { encoding: 'utf8' }),
    );
    expect(warnings).toEqual([]);
    for (const [index, { name, code }] of runnable.entries()) {
      const promised = captures(code, /^\/\/ → (.*)$/gm);
      if (promised.length > 0) expect.soft(printed[index], name).toEqual(promised);
    }
  });
});

test('the guide builds an app that answers as each step shows', { timeout: 180_000 }, async () => {
  const { folder, remove } = createSourceProject();
  onTestFinished(remove);
  await followGuide(folder, {
    argumentsFor: (name) => ['--import', 'tsx', `${name}.ts`],
    env: { TSX_TSCONFIG_PATH: join(ROOT, 'tsconfig.json') },
  });
});

describe('the README', () => {
  test('shows the quickstart as it is', () => {
    expect(blocksOf('README.md', 'ts').map(({ code }) => code)).toEqual([read(QUICKSTART)]);
  });

  test('shows the curl line that its app prints, and the response to it', async () => {
    const app = spawn(process.execPath, ['--import', 'tsx', QUICKSTART], {
      cwd: ROOT,
      env: { ...process.env, PORT: '0' },
      stdio: ['ignore', 'pipe', 'inherit'],
    });
    onTestFinished(() => void app.kill());
    const [printed] = await Promise.race([once(app.stdout, 'data'), once(app, 'exit')]);
    const port = Number(captures(String(printed), /:(\d+)\//g)[0]);
    expect(port).toBeGreaterThan(0);
    const curl = String(printed).replace(`:${port}/`, ':3000/');
    expect(blocksOf('README.md', 'sh').map(({ code }) => code)).toContain(curl);

    const response = await fetch(`http://127.0.0.1:${port}/products`, {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body: captures(curl, /-d '(.*)'/g)[0],
    });
    expect(response.status).toBe(400);
    expect(response.headers.get('content-type')).toContain('application/problem+json');
    const [shown] = blocksOf('README.md', 'json');
    expect(shown?.code).toBe(`${JSON.stringify(await response.json(), null, 2)}\n`);
  });

  test('names the tarball that npm pack writes', () => {
    const { name, version } = JSON.parse(read('package.json'));
    for (const page of ['README.md', 'docs/guide.md']) {
      expect(captures(read(page), /([\w.-]+\.tgz)/g)).toEqual([`${name}-${version}.tgz`]);
    }
  });

  test('has every page of the manual in its table', () => {
    const listed = captures(read('README.md'), /^\| \[.*?\]\((docs\/.*?)\)/gm);
    expect(listed.sort()).toEqual(manual.toSorted());
  });
});

test.each(pages)('the relative links and anchors of %s lead somewhere', (page) => {
  const anchorsOf = (file: string) =>
    captures(proseOf(file), /^#+ (.*)$/gm).map((heading) =>
      heading
        .toLowerCase()
        .replace(/[^\p{L}\d _-]/gu, '')
        .replaceAll(' ', '-'),
    );
  const broken = captures(proseOf(page), /\]\((?!https?:)([^)]+)\)/g).filter((link) => {
    const [path, anchor] = link.split('#');
    const file = path ? resolve(ROOT, dirname(page), path) : resolve(ROOT, page);
    return !fs.existsSync(file) || (anchor !== undefined && !anchorsOf(file).includes(anchor));
  });
  expect(broken).toEqual([]);
});

describe('the reference', () => {
  const sectionOf = (page: string, heading: string) =>
    proseOf(`docs/${page}`).split(`\n## ${heading}\n`)[1]?.split('\n#')[0] ?? '';
  const rowsOf = (page: string, heading: string) =>
    captures(sectionOf(page, heading), /^\| `(@?\w+)` /gm).sort();

  test('has a row for each constraint', () => {
    const rows = rowsOf('constraints.md', 'Reference').filter((row) => row.startsWith('@'));
    expect(rows).toEqual(
      Object.keys(constraints)
        .map((name) => `@${name}`)
        .sort(),
    );
  });

  test.each([
    ['options.md', 'Options of a binder', BINDER_OPTIONS],
    ['options.md', 'Options of a route', ['onError', 'optional', 'onto', 'consumes']],
    ['dtos-and-binding.md', 'Declaring fields', FIELD_OPTIONS],
    ['messages.md', 'Options', MESSAGE_SOURCE_OPTIONS],
    ['limits-and-security.md', 'Limits', Object.keys(DEFAULT_LIMITS)],
  ])('in %s has a row for each of the %s', (page, heading, names) => {
    expect(rowsOf(page, heading)).toEqual(names.toSorted());
  });

  test('lists each bundled language', () => {
    const [list = ''] = sectionOf('messages.md', 'Bundled languages').split('.');
    const files = list.split(',').map((tag) => `${tag.trim()}.json`);
    expect(files.sort()).toEqual(fs.readdirSync(join(ROOT, 'locales')).sort());
  });

  test('mentions each exported value', () => {
    const words = new Set(manual.flatMap((page) => read(page).split(/\W+/)));
    expect(Object.keys(library).filter((name) => !words.has(name))).toEqual([]);
  });
});
