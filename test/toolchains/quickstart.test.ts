import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, onTestFinished, test } from 'vitest';
import { createProject } from './support/project';
import { CHECKOUT, node, ownPackage, TSC } from './support/tools';

const QUICKSTART = join(CHECKOUT, 'examples/quickstart');

async function expectAnswers(cwd: string, ...args: string[]) {
  const env = { ...process.env, PORT: '0' };
  const app = spawn(process.execPath, args, { cwd, env, stdio: ['ignore', 'pipe', 'inherit'] });
  onTestFinished(() => void app.kill());
  const [printed] = await Promise.race([once(app.stdout, 'data'), once(app, 'exit')]);
  const port = Number(/127\.0\.0\.1:(\d+)\/products/.exec(String(printed))?.[1]);
  expect(port).toBeGreaterThan(0);

  const post = async (product: object) => {
    const response = await fetch(`http://127.0.0.1:${port}/products`, {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body: JSON.stringify(product),
    });
    return [response.status, await response.json()];
  };
  expect(await post({ id: 9, name: 'Lamp', unitPrice: '20', role: 'admin' })).toEqual([
    201,
    { id: 1, name: 'Lamp', unitPrice: 20, unitsInStock: 0 },
  ]);
  const errors = [
    { field: 'name', code: 'NotBlank', message: 'must be filled in' },
    { field: 'unitsInStock', code: 'stock.tooHigh', message: 'at most 99 at this price' },
  ];
  const bad = { name: '', unitPrice: 1500, unitsInStock: 150 };
  expect(await post(bad)).toMatchObject([400, { errors }]);
}

describe.each(['express 5', 'express 4'] as const)("the README's app on %s", (beside) => {
  const compilerOptions = { esModuleInterop: true, experimentalDecorators: beside === 'express 4' };

  test('runs under tsx', async () => {
    const folder = createProject(QUICKSTART, { beside, compilerOptions });
    const loader = pathToFileURL(ownPackage('tsx/dist/loader.mjs')).href;
    await expectAnswers(folder, '--import', loader, 'app.ts');
  });

  test('runs under tsc', async () => {
    const folder = createProject(QUICKSTART, { beside, compilerOptions });
    await node(folder, TSC['7']);
    await expectAnswers(folder, 'out/app.js');
  });

  test('has a twin in plain JavaScript, which runs under bare node', async () => {
    await expectAnswers(createProject(join(CHECKOUT, 'examples/plain-js'), { beside }), 'app.js');
  });
});

// In a clone the package imports itself by name, from the dist/ that `npm ci` and `npm pack` build.
test('the plain JavaScript app runs in the checkout', async () => {
  await expectAnswers(CHECKOUT, 'examples/plain-js/app.js');
});
