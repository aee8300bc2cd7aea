import { readFile } from 'node:fs/promises';
import { PGlite } from '@electric-sql/pglite';

/** Starts PostgreSQL in this process's memory, with the tables and a few rows. */
export async function openDatabase(): Promise<PGlite> {
  const db = await PGlite.create();
  for (const file of ['schema.sql', 'seed.sql']) {
    await db.exec(await readFile(new URL(file, import.meta.url), 'utf8'));
  }
  return db;
}
