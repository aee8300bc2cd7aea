import { expect, onTestFinished, test } from 'vitest';
import { startStore } from '../browser/store-process';
import { FOR_CLIENTS, generateClients, linesWithUnknown } from './support/client-generators';
import { createProject, linkPackages, outputOf } from './support/project';
import { node, toolPackage, TSC, TSX, watchedNode } from './support/tools';

test("the store's clients from openapi-typescript, Hey API and orval compile and run", async () => {
  const store = await startStore('0');
  onTestFinished(() => void store.stop());
  const url = /http:\/\/127\.0\.0\.1:\d+/.exec(store.output)?.[0] ?? expect.fail(store.output);

  const folder = createProject('store-client', FOR_CLIENTS);
  linkPackages(folder, toolPackage, ['openapi-fetch']);
  const document = await fetch(`${url}/api/openapi.json`);
  const types = await generateClients(folder, await document.text(), url);
  expect(linesWithUnknown(types)).toEqual([]);
  await node(folder, TSC['7']);

  const usual = { stock: 0, total: '40.00', refused: ['email Email'], missing: 404 };
  const outputFrom = async (client: string) => {
    const { stdout, stderr, network } = await watchedNode(folder, TSX, client, url);
    expect([stderr, network]).toEqual(['', [`connect ${new URL(url).host}`]]);
    return JSON.parse(stdout);
  };
  expect(await outputFrom('openapi-fetch.ts')).toEqual({ ...usual, found: ['Lamp 3'] });
  const image = 'image/png';
  expect(await outputFrom('hey-api.ts')).toEqual({ ...usual, found: ['Easel 3'], image });
  expect(await outputFrom('orval.ts')).toEqual({ ...usual, found: ['Globe 3'], image });
});

test('each tool types fields with a default, with two patterns, and with two file types', async () => {
  const folder = createProject('generated-types', FOR_CLIENTS);
  const document = await outputOf(folder, 'document.mjs');
  expect(linesWithUnknown(await generateClients(folder, JSON.stringify(document)))).toEqual([]);
  await node(folder, TSC['7']);
});
