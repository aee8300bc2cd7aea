import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

/** The root of this checkout. */
export const ROOT = fileURLToPath(new URL('../..', import.meta.url));

/** The package to measure: this checkout, or the built one that `BENCH_LIBRARY` names. */
export const LIBRARY_FOLDER = resolve(process.env.BENCH_LIBRARY || ROOT);

/** Resolves as the measured package does, so that it and the servers share one Express. */
export const requireBesideLibrary = createRequire(join(LIBRARY_FOLDER, 'package.json'));
