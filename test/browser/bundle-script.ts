import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

/** Bundles a page's script, whose imports start from the project's root. */
export async function bundleScript(contents: string): Promise<string> {
  const resolveDir = fileURLToPath(new URL('../..', import.meta.url));
  const stdin = { contents, resolveDir };
  const { outputFiles } = await build({ stdin, bundle: true, write: false, target: 'es2022' });
  return outputFiles[0]!.text;
}
