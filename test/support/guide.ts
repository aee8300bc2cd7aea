import { exec, execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { promisify } from 'node:util';
import { expect } from 'vitest';
import { type Block, blocksOf, writeFiles } from './manual';

export const GUIDE = blocksOf('docs/guide.md');

/** The guide's blocks, step by step. */
export const STEPS = [...new Set(GUIDE.map(({ section }) => section))].map((title) =>
  GUIDE.filter(({ section }) => section === title),
);

export interface Toolchain {
  /** Runs after each step that has TypeScript. */
  build?(): Promise<unknown>;
  /** Node's arguments for running a file of the guide, named without its extension. */
  argumentsFor(name: string): string[];
  env?: Record<string, string>;
}

const isCurl = ({ code }: Block) => code.startsWith('curl ');

/** Writes the guide's files in order, sends each curl line to the app so far, and runs its test. */
export async function followGuide(cwd: string, toolchain: Toolchain) {
  const options = { cwd, env: { ...process.env, ...toolchain.env, PORT: '0', NO_COLOR: '1' } };

  async function expectResponses(step: Block[]) {
    const server = spawn(process.execPath, toolchain.argumentsFor('server'), options);
    const closed = once(server, 'close');
    let warnings = '';
    server.stderr.on('data', (text) => (warnings += text));
    try {
      const [printed] = await Promise.race([once(server.stdout, 'data'), closed]);
      const port = /port: (\d+)/.exec(String(printed))?.[1];
      expect(port, warnings).toBeDefined();
      for (const [index, block] of step.entries()) {
        if (!isCurl(block)) continue;
        const curl = block.code.replace(' 127.0.0.1:3000/', ` --noproxy "*" 127.0.0.1:${port}/`);
        expect(curl).not.toBe(block.code);
        const { stdout } = await promisify(exec)(curl);
        const shown = JSON.parse(step[index + 1]?.code ?? '');
        if (Array.isArray(shown))
          expect(JSON.parse(stdout).errors, block.name).toMatchObject(shown);
        else expect(JSON.parse(stdout), block.name).toEqual(shown);
      }
    } finally {
      server.kill();
      await closed;
    }
    expect(warnings).toBe('');
  }

  for (const step of STEPS) {
    writeFiles(cwd, step);
    if (step.some(({ language }) => language === 'ts')) await toolchain.build?.();
    if (step.some(isCurl)) await expectResponses(step);
  }

  const args = ['--test-reporter=tap', ...toolchain.argumentsFor('app.test')];
  const { stdout, stderr } = await promisify(execFile)(process.execPath, args, options);
  expect(stdout).toMatch(/^# pass 3\n# fail 0$/m);
  expect(stderr).toBe('');
}
