import { expect, test } from 'vitest';
import { createProject } from './support/project';
import { node, nodeBinary, run, TSC } from './support/tools';

const NODES = {
  'this Node': process.execPath,
  'Node 22': nodeBinary(22),
  'Node 24': nodeBinary(24),
};

test.each([
  ['this Node', 'app.cjs'],
  ['this Node', 'app.mjs'],
  ['this Node', '--disallow-code-generation-from-strings app.cjs'],
  ['Node 22', 'app.mjs'],
  ['Node 24', 'app.cjs'],
  ['Node 24', 'app.ts'],
] as const)('dtoOf runs without a compiler on %s: node %s', async (version, args) => {
  const folder = createProject('no-compiler');
  const { stdout, stderr } = await run(folder, NODES[version], ...args.split(' '));
  expect(stderr).toBe('');
  expect(JSON.parse(stdout)).toEqual({
    lines: [{ sku: 'A1', quantity: 1 }],
    isLine: true,
    codes: ['lines[0].sku required', 'lines[0].quantity Min'],
  });
});

test('the same files are well typed, the JavaScript ones too', async () => {
  const compilerOptions = { checkJs: true, erasableSyntaxOnly: true, noEmit: true };
  const files = ['app.cjs', 'app.mjs', 'app.ts'];
  const folder = createProject('no-compiler', { compilerOptions, files });
  expect(await node(folder, TSC['7'])).toEqual({ stdout: '', stderr: '' });
});
