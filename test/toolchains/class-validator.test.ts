import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { createProject, outputOf, outputOfBundle, type ProjectOptions } from './support/project';
import { node, TSC } from './support/tools';

const OUTPUT = {
  valid: { lines: [{ sku: 'A1', quantity: 2 }] },
  errors: ['lines[0].quantity Min', 'lines[0].sku isString'],
  wireNames: ['item_sku', 'quantity'],
};

function project(type: ProjectOptions['type'], options: object = {}) {
  const compilerOptions = { experimentalDecorators: true, skipLibCheck: false, ...options };
  return createProject('class-validator', { beside: 'class-validator', type, compilerOptions });
}

describe('the adapter for class-validator', () => {
  test.each([
    ['module', '7', {}],
    ['commonjs', '7', { emitDecoratorMetadata: true }],
    ['commonjs', '5.4', { module: 'commonjs', moduleResolution: 'node10', skipLibCheck: true }],
  ] as const)('compiles and runs in a %s package, with tsc %s', async (type, version, options) => {
    const folder = project(type, options);
    expect(await node(folder, TSC[version])).toEqual({ stdout: '', stderr: '' });
    expect(await outputOf(folder, 'out/app.js')).toEqual(OUTPUT);
  });

  // Each field leads to another build of class-transformer.
  test.each(['main', 'module', 'es2015'])('runs in a bundle that prefers "%s"', async (field) => {
    const options = { entryPoints: ['app.ts'], mainFields: [field, 'main'] };
    expect(await outputOfBundle(project('module'), options)).toEqual(OUTPUT);
  });

  test('is not loaded by the main entry point, nor is either library', async () => {
    const folder = project('commonjs');
    const script = `require('express-databinder');
      console.log(JSON.stringify(Object.keys(require.cache).filter((file) =>
        /(adapters|node_modules).class-(validator|transformer)/.test(file))));`;
    writeFileSync(join(folder, 'main.cjs'), script);
    expect(await outputOf(folder, 'main.cjs')).toEqual([]);
  });

  test('makes npm install neither library', () => {
    const installed = readdirSync(join(createProject('loading'), '../node_modules'));
    expect(installed.filter((name) => name.startsWith('class-'))).toEqual([]);
  });
});
