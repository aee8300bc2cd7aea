import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { toolPackage, watchedNode } from './tools';

/** For a project with generated clients, which import each other without extensions. */
export const FOR_CLIENTS = { compilerOptions: { module: 'preserve', noEmit: true } };

/**
 * Generates a client with each tool, in the project's `generated/`, and gives the source of their
 * types. It fails if a tool opens a connection or looks a name up. Hey API would take a path without
 * `./` for a project of its registry, and Redocly's telemetry is in its CLI, which is not installed.
 */
export async function generateClients(folder: string, document: string, baseUrl = '') {
  const input = './openapi.json';
  const orval = { input, output: { target: 'generated/orval.ts', client: 'fetch', baseUrl } };
  writeFileSync(join(folder, input), document);
  writeFileSync(join(folder, 'orval.config.cjs'), `module.exports = ${JSON.stringify({ orval })}`);
  const runs = await Promise.all([
    watchedNode(
      folder,
      toolPackage('openapi-typescript/bin/cli.js'),
      input,
      '-o',
      'generated/paths.ts',
    ),
    watchedNode(
      folder,
      toolPackage('@hey-api/openapi-ts/bin/run.js'),
      '-i',
      input,
      '-o',
      'generated/hey-api',
    ),
    watchedNode(folder, toolPackage('orval/dist/bin/orval.js'), '--config', 'orval.config.cjs'),
  ]);
  expect(runs.map(({ network }) => network)).toEqual([[], [], []]);
  return ['paths.ts', 'hey-api/types.gen.ts', 'orval.ts']
    .map((file) => readFileSync(join(folder, 'generated', file), 'utf8'))
    .join('\n');
}

/** The lines that use the type `unknown`, other than for the contents of an open object or list. */
export function linesWithUnknown(source: string) {
  return source
    .replace(/\/\*.*?\*\//gs, '')
    .replace(/\[\w+: string\]: unknown/g, '')
    .replace(/(rejectedValue.*)(?:unknown\[\]|Array<unknown>)/gi, '$1')
    .split('\n')
    .filter((line) => /\bunknown\b/.test(line));
}
