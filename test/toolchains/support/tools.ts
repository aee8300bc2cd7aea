import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';

export const CHECKOUT = resolve(import.meta.dirname, '../../..');

/** A file in one of the library's own dependencies. */
export const ownPackage = (...path: string[]) => join(CHECKOUT, 'node_modules', ...path);

/** A file in one of the packages that test/toolchains/package.json lists. */
export const toolPackage = (...path: string[]) =>
  join(CHECKOUT, 'test/toolchains/node_modules', ...path);

/** A later Node release, which scripts/install-node.sh installs. */
export const nodeBinary = (major: 22 | 24) => toolPackage(`.node/${major}/bin/node`);

export const readJson = (path: string) => JSON.parse(readFileSync(path, 'utf8'));

export const TSX = ownPackage('tsx/dist/cli.mjs');

/** The oldest compiler that the types support, the one that builds them, and the newest. */
export const TSC = {
  '5.4': toolPackage('typescript/bin/tsc'),
  '6': ownPackage('typescript/bin/tsc'),
  '7': toolPackage('typescript7/bin/tsc'),
};

/** Runs a program to its end and gives its output. A failure throws, with all that it printed. */
export const run = (cwd: string, command: string, ...args: string[]) =>
  runWith({}, cwd, command, args);

async function runWith(variables: object, cwd: string, command: string, args: string[]) {
  // A NODE_PATH could supply a package that the tarball forgot to depend on.
  const env = { ...process.env, NODE_PATH: '', NO_COLOR: '1', ...variables };
  const child = spawn(command, args, { cwd, env, stdio: ['ignore', 'pipe', 'pipe'] });
  const output = { stdout: '', stderr: '' };
  child.stdout.setEncoding('utf8').on('data', (text) => (output.stdout += text));
  child.stderr.setEncoding('utf8').on('data', (text) => (output.stderr += text));
  const [status] = await once(child, 'close');
  if (status === 0) return output;
  throw new Error(`${[command, ...args].join(' ')} failed:\n${output.stdout}${output.stderr}`);
}

/** Runs a script with the Node that runs the tests. */
export const node = (cwd: string, ...args: string[]) => run(cwd, process.execPath, ...args);

/** As {@link node}, and also gives what the script and its children have asked of the network. */
export async function watchedNode(cwd: string, ...args: string[]) {
  const log = join(mkdtempSync(join(cwd, 'network-')), 'log');
  const preload = JSON.stringify(join(import.meta.dirname, 'record-network.cjs'));
  const variables = { NETWORK_LOG: log, NODE_OPTIONS: `--require ${preload}` };
  const output = await runWith(variables, cwd, process.execPath, args);
  // The preload always writes "loaded", so reading throws if it has not run.
  const lines = new Set(readFileSync(log, 'utf8').trim().split('\n'));
  return { ...output, network: [...lines].filter((line) => line !== 'loaded') };
}
