import { execSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './library-folder.js';

const BENCH = join(ROOT, 'bench');
const manifestIn = (folder) => JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));

/** The exact version of each package that the benchmark installs. */
export const PEERS = manifestIn(BENCH).dependencies;

function isInstalled([name, version]) {
  const folder = join(BENCH, 'node_modules', name);
  return existsSync(folder) && manifestIn(folder).version === version;
}

/** Installs the peers if need be, and builds the library unless another build is to be measured. */
export function prepare() {
  if (!Object.entries(PEERS).every(isInstalled)) {
    execSync('npm ci --no-audit --no-fund', { cwd: BENCH, stdio: 'inherit' });
  }
  if (!process.env.BENCH_LIBRARY) execSync('npm run -s build', { cwd: ROOT, stdio: 'inherit' });
}
