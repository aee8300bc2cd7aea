import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, inject, test } from 'vitest';
import * as main from '../../middleware/index';
import * as core from '../../src/index';
import { createProject, outputOf, outputOfBundle } from './support/project';
import { CHECKOUT, node, run, toolPackage, TSC } from './support/tools';

describe('loading', () => {
  const oneCopy = {
    main: Object.keys(main).sort(),
    core: Object.keys(core).sort(),
    // The main entry has versions of these that know every language.
    copies: ['compile', 'createMessageSource', 'toStandardSchema'],
  };

  test('import and require give every export by name, from one copy', async () => {
    expect(await outputOf(createProject('loading'), 'both.mjs')).toEqual(oneCopy);
  });

  test('a bundle that uses both import and require holds one copy', async () => {
    const output = await outputOfBundle(createProject('loading'), { entryPoints: ['both.mjs'] });
    expect(output).toEqual(oneCopy);
  });

  test('i18next, dot-properties and each language are loaded only when they are used', async () => {
    expect(await outputOf(createProject('loading'), 'lazy.cjs')).toEqual([
      [],
      ['de.json'],
      ['de.json', 'dot-properties'],
      ['de.json', 'dot-properties', 'i18next'],
    ]);
  });

  test('Node loads three files of code for the main entry, and keeps its names', async () => {
    expect(await outputOf(createProject('loading'), 'files.cjs')).toEqual({
      files: ['middleware/index.js', 'middleware/middleware.js', 'src/core.js'],
      renamed: [],
      thrownIn: expect.stringMatching(/^at assertKnownKeys \(.*core\.js:\d+:\d+\)$/),
    });
  });

  test('the core loads where Express is not installed', async () => {
    const folder = createProject('loading', { beside: 'nothing else' });
    const script = "JSON.stringify(Object.keys(require('express-databinder/core')).sort())";
    expect(readdirSync(join(folder, '../node_modules'))).not.toContain('express');
    expect(await outputOf(folder, '--print', script)).toEqual(oneCopy.core);
  });
});

describe('the published types, with skipLibCheck off,', () => {
  const MODULES = {
    node10: { module: 'commonjs', moduleResolution: 'node10', esModuleInterop: true },
    node16: { module: 'node16' },
    nodenext: { module: 'nodenext' },
    bundler: { module: 'preserve', moduleResolution: 'bundler' },
  };
  const strictest = {
    skipLibCheck: false,
    declaration: true,
    emitDeclarationOnly: true,
    exactOptionalPropertyTypes: true,
    noUncheckedIndexedAccess: true,
  };

  test.each([
    ['express 5', 'node16', '7', 'commonjs'],
    ['express 5', 'nodenext', '7', 'module'],
    ['express 5', 'bundler', '6', 'module'],
    ['express 4', 'node16', '7', 'module'],
    ['express 4', 'nodenext', '7', 'commonjs'],
    ['express 4', 'bundler', '7', 'module'],
    ['express 4', 'node10', '5.4', 'commonjs'],
  ] as const)('type the request on %s: %s, tsc %s, %s', async (beside, modules, version, type) => {
    const experimentalDecorators = type === 'commonjs';
    const compilerOptions = { ...strictest, ...MODULES[modules], experimentalDecorators };
    const folder = createProject('types', { beside, type, compilerOptions });
    expect(await node(folder, TSC[version])).toEqual({ stdout: '', stderr: '' });
  });

  test.each([
    ['bundler', '7'],
    ['nodenext', '5.4'],
  ] as const)('need no other types for the core: %s, tsc %s', async (modules, version) => {
    const compilerOptions = { ...strictest, ...MODULES[modules], types: [], lib: ['es2022'] };
    const files = ['core-only.ts'];
    const folder = createProject('types', { beside: 'nothing else', compilerOptions, files });
    expect(readdirSync(join(folder, '../node_modules'))).not.toContain('@types');
    expect(await node(folder, TSC[version])).toEqual({ stdout: '', stderr: '' });
  });
});

describe('the tarball', () => {
  test('draws no error or warning from publint', async () => {
    const publint = toolPackage('.bin/publint');
    const flags = ['--strict', '--level', 'warning'];
    const { stdout } = await run(CHECKOUT, publint, 'run', inject('tarball'), ...flags);
    expect(stdout).toContain('All good!');
  });

  test('has types that match its code under every module resolution', async () => {
    const attw = toolPackage('.bin/attw');
    const { stdout } = await run(CHECKOUT, attw, inject('tarball'), '--no-definitely-typed');
    expect(stdout).toContain('No problems found');
  });
});
