import { spawn } from 'node:child_process';
import { fileURLToPath } from 'node:url';

/** Runs the web store under tsx, as `npm start` does, until it prints its curl line or exits. */
export async function startStore(port: string) {
  const child = spawn(process.execPath, ['--import', 'tsx', 'examples/webstore/server.ts'], {
    cwd: fileURLToPath(new URL('../..', import.meta.url)),
    env: { ...process.env, PORT: port },
  });
  let output = '';
  await new Promise((resolve, reject) => {
    child.on('error', reject).on('close', resolve);
    for (const stream of [child.stdout, child.stderr]) {
      stream.on('data', (chunk) => {
        output += chunk;
        if (/^curl .*\n/m.test(output)) resolve(undefined);
      });
    }
  });
  return { output, exitCode: child.exitCode, stop: () => child.kill() };
}
