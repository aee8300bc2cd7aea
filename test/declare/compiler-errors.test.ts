import { fileURLToPath } from 'node:url';
import ts from 'typescript';
import { expect, it } from 'vitest';

const FILE = fileURLToPath(new URL('user.ts', import.meta.url));
const SOURCE = `
import type { ConstraintDecorator, FieldDecorator } from '../../src/decorators/decorator-types';
declare const StringField: FieldDecorator<string>;
declare const Positive: ConstraintDecorator<number>;
class User {
  @StringField age!: number;
  @Positive name!: string;
  @Positive get label(): string { return ''; }
  @StringField @Positive private fits?: any;
}
@Positive class Team {}`;

it.each([true, false])(
  "the compiler's error names the type that fits, with experimentalDecorators: %s",
  { timeout: 120_000 },
  (experimentalDecorators) => {
    const options = {
      experimentalDecorators,
      strict: true,
      target: ts.ScriptTarget.ES2022,
      module: ts.ModuleKind.Preserve,
      lib: ['lib.es2023.d.ts'],
      types: [],
    };
    const host = ts.createCompilerHost(options);
    host.readFile = (name) => (name === FILE ? SOURCE : ts.sys.readFile(name));
    const program = ts.createProgram([FILE], options, host);
    const named = program
      .getSemanticDiagnostics(program.getSourceFile(FILE))
      .map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, ' '))
      .map((text) => /DecoratorDoesNotFitThisType<(\w+)>/.exec(text)?.[1] ?? text);
    expect(named).toEqual(['string', 'number', 'number', 'number']);
  },
);
