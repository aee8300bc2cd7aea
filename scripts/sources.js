import { dirname, relative, resolve, sep } from 'node:path';
import { transform } from 'esbuild';

/** A file's path from the project's root, with forward slashes. */
export const projectPath = (id) => relative('.', id).replaceAll(sep, '/');

/** A Rollup plug-in that finds and compiles the project's files, and leaves packages as imports. */
export const sources = {
  name: 'sources',
  resolveId(source, importer) {
    if (!importer) return resolve(source);
    if (!source.startsWith('.')) return false;
    return resolve(dirname(importer), source.endsWith('.json') ? source : `${source}.ts`);
  },
  async transform(source, id) {
    if (id.endsWith('.json')) return `export default ${source};`;
    const { code } = await transform(source, { loader: 'ts', target: 'es2022', sourcefile: id });
    // Shows which file a line of a stack trace came from.
    return `// ${projectPath(id)}\n${code}`;
  },
};
