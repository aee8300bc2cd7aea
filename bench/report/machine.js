import { arch, availableParallelism, cpus, totalmem, type } from 'node:os';
import { version as esbuildVersion } from 'esbuild';
import { requireBesideLibrary } from '../harness/library-folder.js';
import { PEERS } from '../harness/prepare.js';

const versionOf = (name) => [name, requireBesideLibrary(`${name}/package.json`).version];

/** The hardware and the versions of a run, as Markdown. */
export function describeMachine() {
  const memory = Math.round(totalmem() / 2 ** 30);
  const packages = [
    ...['express-databinder', 'express', 'ajv-formats'].map(versionOf),
    ['esbuild', esbuildVersion],
    ...Object.entries(PEERS),
  ];
  return [
    `- Hardware: ${cpus()[0].model.trim()}, ${availableParallelism()} cores, ${memory} GiB`,
    `- Runtime: Node ${process.versions.node} on ${type()} ${arch()}`,
    `- Packages: ${packages.map((entry) => entry.join(' ')).join(', ')}`,
  ].join('\n');
}
