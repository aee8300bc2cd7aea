import { spawnSync } from 'node:child_process';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';

const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');

test.each([
  ['legacy', 'tsconfig.json'],
  ['standard', 'tsconfig.standard.json'],
])(
  'the compiler takes right uses and refuses wrong ones, with %s decorators',
  { timeout: 180_000 },
  (_, config) => {
    const project = fileURLToPath(new URL(`../types/${config}`, import.meta.url));
    const { status, stdout } = spawnSync(process.execPath, [tsc, '-p', project], {
      encoding: 'utf8',
    });
    expect({ status, stdout }).toEqual({ status: 0, stdout: '' });
  },
);
