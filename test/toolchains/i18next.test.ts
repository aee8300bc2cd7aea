import { expect, test } from 'vitest';
import { createProject } from './support/project';
import { nodeBinary, run, toolPackage } from './support/tools';

test.each([
  [23, process.execPath],
  [24, process.execPath],
  [25, process.execPath],
  [26, process.execPath],
  [27, nodeBinary(22)],
])('i18next %i serves as the instance: lazy loading, plurals, nesting', async (release, node) => {
  const i18next = toolPackage(`i18next${release}`);
  const { stdout, stderr } = await run(createProject('i18next'), node, 'app.mjs', i18next);
  expect(stderr).toBe('');
  expect(JSON.parse(stdout)).toEqual({
    loadedAtStart: ['en'],
    english: ['1 seat left', '2 seats left'],
    polish: ['1 miejsce', '3 miejsca', '5 miejsc'],
    formatted: 'ab 1.500, nicht <7!>',
    nested: ['un posto per seats (1)', '4 posti per seats (4)'],
    bundled: 'doit valoir au moins 1500',
    loaded: ['en', 'pl', 'de', 'it'],
    isUnchanged: true,
  });
});
