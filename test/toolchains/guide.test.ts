import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { test } from 'vitest';
import { followGuide } from '../support/guide';
import { createEmptyProject, linkPackages } from './support/project';
import { node, ownPackage, TSC } from './support/tools';

function createShop() {
  const folder = createEmptyProject();
  linkPackages(folder, ownPackage, ['supertest', '@types/supertest']);
  return folder;
}

test("the guide's app runs on the packed package under tsx", async () => {
  const loader = pathToFileURL(ownPackage('tsx/dist/loader.mjs')).href;
  await followGuide(createShop(), { argumentsFor: (name) => ['--import', loader, `${name}.ts`] });
});

test("each step compiles with the guide's tsconfig.json, and runs from dist", async () => {
  const folder = createShop();
  await followGuide(folder, {
    build: () => node(folder, TSC['7']),
    argumentsFor: (name) => [join('dist', `${name}.js`)],
  });
});
