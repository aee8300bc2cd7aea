import { dirname, join, relative, resolve } from 'node:path';
import { build } from 'esbuild';
import { ESLint } from 'eslint';
import typescript from 'typescript-eslint';
import { describe, expect, test } from 'vitest';

const ROOT = resolve(import.meta.dirname, '../..');

describe('ESLint', () => {
  // The rules about imports need no types, and without types a file need not exist.
  const withoutTypes = typescript.configs.disableTypeChecked;
  const eslint = new ESLint({ cwd: ROOT, overrideConfig: withoutTypes });

  async function rulesBrokenBy(file: string, code: string) {
    const results = await eslint.lintText(code, { filePath: join(ROOT, file) });
    return results.flatMap(({ messages }) => messages.map(({ ruleId }) => ruleId));
  }

  describe.each(['src/sample.ts', 'src/model/sample.ts', 'src/api/sample.ts'])('in %s', (file) => {
    const middleware = relative(dirname(file), 'middleware').replaceAll('\\', '/');

    test.each([
      "import 'express';",
      "export type { Request } from 'express';",
      "import 'node:fs';",
      "import 'util';",
      "import 'express-databinder';",
      `export * from '${middleware}/binding';`,
      `export * from '${middleware}';`,
    ])('refuses %s', async (code) => {
      expect(await rulesBrokenBy(file, code)).toEqual(['no-restricted-imports']);
    });

    test.each(["void import('node:fs');", "export type R = import('express').Request;"])(
      'refuses %s',
      async (code) => {
        expect(await rulesBrokenBy(file, code)).toEqual(['no-restricted-syntax']);
      },
    );

    test("refuses Node's globals", async () => {
      expect(await rulesBrokenBy(file, "Buffer.from('');")).toEqual(['no-restricted-globals']);
    });
  });

  test('lets a stage import an earlier one, but not a later one', async () => {
    expect(await rulesBrokenBy('src/read/sample.ts', "import '../errors/errors';")).toEqual([]);
    expect(await rulesBrokenBy('src/errors/sample.ts', "import '../read/reader';")).toEqual([
      'no-restricted-imports',
    ]);
  });

  test.each(['src/api/sample.ts', 'middleware/sample.ts'])(
    'keeps %s from an adapter and from the library that it is for',
    async (file) => {
      for (const code of ["import 'class-validator';", "import '../../adapters/class-validator';"])
        expect(await rulesBrokenBy(file, code)).toEqual(['no-restricted-imports']);
    },
  );

  test('lets an adapter reach the core through one module only', async () => {
    const broken = (path: string) =>
      rulesBrokenBy('adapters/other/sample.ts', `import '../../${path}';`);
    expect(await broken('src/extension-api')).toEqual([]);
    for (const path of ['src', 'src/index', 'src/run/run'])
      expect(await broken(path)).toEqual(['no-restricted-imports']);
  });

  test('lets the middleware import Express, Node and the core', async () => {
    const code = "import 'express'; import 'node:zlib'; import '../src/index';";
    expect(await rulesBrokenBy('middleware/sample.ts', code)).toEqual([]);
  });
});

describe('imports at run time', () => {
  /** The files that each file imports once the types are erased. */
  async function importGraph(...entryPoints: string[]) {
    const { metafile } = await build({
      absWorkingDir: ROOT,
      entryPoints,
      bundle: true,
      packages: 'external',
      outdir: 'unwritten',
      write: false,
      metafile: true,
    });
    const files = Object.entries(metafile.inputs);
    return new Map(files.map(([file, { imports }]) => [file, imports.map(({ path }) => path)]));
  }

  function cyclesIn(graph: Map<string, string[]>) {
    const cycles: string[] = [];
    const done = new Set<string>();
    const visit = (file: string, trail: string[]) => {
      if (trail.includes(file)) {
        cycles.push([...trail.slice(trail.indexOf(file)), file].join(' > '));
      } else if (!done.has(file)) {
        for (const next of graph.get(file) ?? []) visit(next, [...trail, file]);
        done.add(file);
      }
    };
    for (const file of graph.keys()) visit(file, []);
    return cycles;
  }

  test('form no cycle in src/, middleware/ and adapters/', async () => {
    const graph = await importGraph('src/**/*.ts', 'middleware/**/*.ts', 'adapters/**/*.ts');
    expect(graph.get('middleware/index.ts')).toContain('src/index.ts');
    expect(cyclesIn(graph)).toEqual([]);
  });

  test('are seen as a cycle where two files do import each other', async () => {
    const graph = await importGraph('test/toolchains/fixtures/app/team.ts');
    expect(cyclesIn(graph)).toEqual([
      expect.stringMatching(/member\.ts > .*team\.ts|team\.ts > .*member\.ts/),
    ]);
  });

  test('take the core to no package but its own dependencies', async () => {
    const graph = await importGraph('src/**/*.ts');
    const packages = [...graph.values()].flat().filter((path) => !graph.has(path));
    expect(['i18next', 'reflect-metadata']).toEqual(expect.arrayContaining([...new Set(packages)]));
  });
});
