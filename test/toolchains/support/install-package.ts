import { mkdirSync, mkdtempSync, readdirSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { TestProject } from 'vitest/node';
import { CHECKOUT, ownPackage, readJson, run, toolPackage } from './tools';

/** What a user has installed beside the library, at the versions that the lock files hold. */
const INSTALLATIONS = {
  'express 5': [ownPackage('express'), ownPackage('@types/express'), ownPackage('@types/node')],
  'express 4': [ownPackage('express4'), toolPackage('types-express4'), ownPackage('@types/node')],
  'class-validator': ['class-validator', 'class-transformer', '@types/node'].map((name) =>
    ownPackage(name),
  ),
  'nothing else': [],
};

export type Installation = keyof typeof INSTALLATIONS;

declare module 'vitest' {
  interface ProvidedContext {
    tarball: string;
    installations: Record<Installation, string>;
  }
}

async function install(folder: string, tarball: string, companions: readonly string[]) {
  const specifiers = companions.map((path) => {
    const { name, version } = readJson(join(path, 'package.json'));
    return `${name}@${version}`;
  });
  const flags = ['--prefer-offline', '--no-audit', '--no-fund'];
  if (companions.length === 0) flags.push('--omit=peer');
  mkdirSync(folder);
  writeFileSync(join(folder, 'package.json'), '{ "private": true }');
  await run(folder, 'npm', 'install', ...flags, tarball, ...specifiers);
}

/** Packs the library and installs it outside the checkout, where no source file can be reached. */
export default async function installPackage(project: TestProject) {
  const base = realpathSync(mkdtempSync(join(tmpdir(), 'express-databinder-')));
  const remove = () => rmSync(base, { recursive: true, force: true });
  try {
    await run(CHECKOUT, 'npm', 'pack', '--pack-destination', base);
    const tarball = join(base, ...readdirSync(base));
    const folders = await Promise.all(
      Object.entries(INSTALLATIONS).map(async ([name, companions]) => {
        const folder = join(base, name.replace(' ', '-'));
        await install(folder, tarball, companions);
        return [name, folder];
      }),
    );
    project.provide('tarball', tarball);
    project.provide('installations', Object.fromEntries(folders));
  } catch (error) {
    remove();
    throw error;
  }
  return remove;
}
