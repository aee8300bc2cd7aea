import { fileURLToPath } from 'node:url';
import ts from 'typescript';
import { expect, test } from 'vitest';

const FOLDER = fileURLToPath(new URL('../types', import.meta.url));

/** Both projects read the same files, and parsing those takes longer than checking the samples. */
const parsed = new Map<string, ts.SourceFile | undefined>();

/** The errors in a project's own files. `npm run typecheck` checks the source that they import. */
function errorsIn(project: string) {
  const { config } = ts.readConfigFile(`${FOLDER}/${project}`, ts.sys.readFile);
  const { fileNames, options, errors } = ts.parseJsonConfigFileContent(config, ts.sys, FOLDER);
  const host = ts.createCompilerHost(options);
  const { getSourceFile } = host;
  host.getSourceFile = (name, ...rest) => {
    if (!parsed.has(name)) parsed.set(name, getSourceFile(name, ...rest));
    return parsed.get(name);
  };
  const program = ts.createProgram(fileNames, options, host);
  const found = fileNames.flatMap((name) =>
    ts.getPreEmitDiagnostics(program, program.getSourceFile(name)),
  );
  return ts.formatDiagnostics([...errors, ...found], host);
}

test.each([
  ['legacy', 'tsconfig.json'],
  ['standard', 'tsconfig.standard.json'],
])(
  'the compiler takes right uses and refuses wrong ones, with %s decorators',
  { timeout: 180_000 },
  (_, project) => expect(errorsIn(project)).toBe(''),
);
