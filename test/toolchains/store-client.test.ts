import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { startStore } from '../browser/store-process';
import { createProject, outputOf } from './support/project';
import { node, toolPackage, TSC } from './support/tools';

test('a client that openapi-typescript generates for the store compiles and runs', async () => {
  const store = await startStore('0');
  onTestFinished(() => void store.stop());
  const url = /http:\/\/127\.0\.0\.1:\d+/.exec(store.output)?.[0] ?? expect.fail(store.output);

  const folder = createProject('store-client');
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(toolPackage('openapi-fetch'), join(folder, 'node_modules/openapi-fetch'), 'junction');
  const document = await fetch(`${url}/api/openapi.json`);
  writeFileSync(join(folder, 'store.json'), await document.text());
  await node(folder, toolPackage('openapi-typescript/bin/cli.js'), 'store.json', '-o', 'store.ts');
  await node(folder, TSC['7']);

  expect(await outputOf(folder, 'out/client.js', url)).toEqual({
    stock: 0,
    total: '40.00',
    found: ['Lamp 3'],
    refused: ['email Email'],
    missing: 404,
  });
});
