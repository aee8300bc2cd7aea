import { mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';

export const ROOT = resolve(import.meta.dirname, '../..');
export const FENCED = /^```(\w*)\n(.*?)^```$/gms;
const FILE_NAME = /(?:Create|Replace|[Ii]n)\s`([\w./-]+\.\w+)`:\n\n$/;

export interface Block {
  language: string;
  code: string;
  /** The page and the line. */
  name: string;
  /** The heading that it stands under. */
  section: string;
  /** The file that it shows, if the sentence before it ends as in "Create `app.ts`:". */
  file: string | undefined;
}

export const read = (path: string) => readFileSync(resolve(ROOT, path), 'utf8');

/** The fenced blocks of a page, in one language or in all. */
export function blocksOf(page: string, only?: string): Block[] {
  const text = read(page);
  return [...text.matchAll(FENCED)]
    .map(({ 1: language = '', 2: code = '', index }) => {
      const before = text.slice(0, index);
      const name = `${page}:${before.split('\n').length}`;
      const section = before.match(/(?<=^## ).*/gm)?.at(-1) ?? '';
      return { language, code, name, section, file: FILE_NAME.exec(before)?.[1] };
    })
    .filter(({ language }) => only === undefined || language === only);
}

/** Writes the files that these blocks show. A later block replaces an earlier one. */
export function writeFiles(folder: string, blocks: readonly Block[]) {
  for (const { file, code } of blocks) {
    if (!file) continue;
    mkdirSync(dirname(join(folder, file)), { recursive: true });
    writeFileSync(join(folder, file), code);
  }
}

/** A project outside the checkout with these files, which finds the checkout's packages. */
export function createSourceProject(blocks: readonly Block[] = []) {
  const folder = mkdtempSync(join(tmpdir(), 'manual-'));
  symlinkSync(join(ROOT, 'node_modules'), join(folder, 'node_modules'), 'junction');
  writeFileSync(join(folder, 'package.json'), '{ "type": "module" }');
  const tsconfig = { extends: join(ROOT, 'tsconfig.json'), include: ['.'] };
  writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify(tsconfig));
  writeFiles(folder, blocks);
  return { folder, remove: () => rmSync(folder, { recursive: true }) };
}
