import { cpSync, mkdirSync, mkdtempSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { build, type BuildOptions } from 'esbuild';
import { inject } from 'vitest';
import type { Installation } from './install-package';
import { node } from './tools';

export interface ProjectOptions {
  beside?: Installation;
  type?: 'module' | 'commonjs';
  compilerOptions?: object;
  files?: string[];
}

/** A folder with only a package.json, where the tarball is installed. */
export function createEmptyProject({ beside = 'express 5', type = 'module' }: ProjectOptions = {}) {
  const folder = mkdtempSync(join(inject('installations')[beside], 'project-'));
  writeFileSync(join(folder, 'package.json'), JSON.stringify({ type }));
  return folder;
}

/** Gives a project packages that the checkout has installed. */
export function linkPackages(folder: string, pathOf: (name: string) => string, names: string[]) {
  for (const name of names) {
    const link = join(folder, 'node_modules', name);
    mkdirSync(dirname(link), { recursive: true });
    symlinkSync(pathOf(name), link, 'junction');
  }
}

/** A user's project: a copy of `sources` (a path from fixtures/) with the tarball installed. */
export function createProject(sources: string, options: ProjectOptions = {}) {
  const { compilerOptions, files } = options;
  const folder = createEmptyProject(options);
  cpSync(resolve(import.meta.dirname, '../fixtures', sources), folder, { recursive: true });
  const usual = {
    target: 'es2022',
    module: 'nodenext',
    strict: true,
    skipLibCheck: true,
    types: ['node'],
    outDir: 'out',
  };
  const tsconfig = { compilerOptions: { ...usual, ...compilerOptions }, files };
  writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify(tsconfig));
  return folder;
}

/** What a script prints, as JSON. A warning counts as a failure. */
export async function outputOf(folder: string, ...args: string[]) {
  const { stdout, stderr } = await node(folder, ...args);
  if (stderr !== '') throw new Error(`${args.join(' ')} warned:\n${stderr}`);
  return JSON.parse(stdout);
}

/** Bundles for Node into one minified file, and runs that where no package is installed. */
export async function outputOfBundle(folder: string, options: BuildOptions, ...args: string[]) {
  const elsewhere = mkdtempSync(join(dirname(inject('tarball')), 'bundle-'));
  const outfile = join(elsewhere, 'bundle.cjs');
  const usual = { bundle: true, minify: true, platform: 'node', target: 'es2022' } as const;
  await build({ ...usual, absWorkingDir: folder, outfile, ...options });
  return outputOf(elsewhere, outfile, ...args);
}
