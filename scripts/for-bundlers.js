// Rollup plug-ins for the ES modules that bundlers get.
import { resolve } from 'node:path';
import { projectPath } from './sources.js';

/** A bundler keeps every top-level call, and so each constraint and type, unless it is marked as pure. */
export const pureConstraints = {
  name: 'pure-constraints',
  transform: (code, id) =>
    /^src\/(constraints|types|compound-types)\//.test(projectPath(id))
      ? code.replace(
          /(?<==\s+)(defineBuiltIn|singleType|keeping|new TypeToken)\b/g,
          '/* @__PURE__ */ $&',
        )
      : undefined,
};

/** Puts a small file in place of reflect-metadata, of which an app needs only a few functions. */
export const smallMetadata = {
  name: 'small-metadata',
  resolveId: (source) =>
    source === 'reflect-metadata'
      ? { id: resolve('src/reflection/small-metadata.ts'), moduleSideEffects: true }
      : undefined,
};

/** Each build of class-transformer has a storage of its own, and a bundler may pick any of them. */
export const everyTransformerBuild = {
  name: 'every-transformer-build',
  load(id) {
    if (projectPath(id) !== 'adapters/class-validator/transformer-copies.ts') return undefined;
    const builds = ['cjs', 'esm5', 'esm2015'];
    const imports = builds.map(
      (name) =>
        `import { defaultMetadataStorage as ${name} } from 'class-transformer/${name}/storage.js';`,
    );
    return `${imports.join('\n')}\nexport const STORAGES = [${builds.join(', ')}];`;
  },
};
