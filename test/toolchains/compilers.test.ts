import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { createProject, outputOf, outputOfBundle, type ProjectOptions } from './support/project';
import { node, ownPackage, readJson, toolPackage, TSC, TSX } from './support/tools';

const error = (field: string, code: string, message: string, params?: object) => {
  const pointer = `#/${field.replace(/\[(\d+)\]/g, '.$1').replaceAll('.', '/')}`;
  return { in: 'body', field, pointer, code, params, message };
};

const refusal = (instance: string, detail: string, errors: unknown[]) => ({
  status: 400,
  language: 'en',
  body: { type: 'about:blank', title: 'Bad Request', status: 400, instance, detail, errors },
});

const RESPONSES = {
  valid: {
    status: 201,
    language: null,
    body: {
      isBound: true,
      team: {
        name: 'Foxes',
        founded: '2001-02-03T00:00:00.000Z',
        members: [
          { name: 'Ana', role: 'coach', shirtNumber: 7, formerTeam: { name: 'Owls', members: [] } },
        ],
      },
    },
  },
  emptyMember: refusal('/teams', 'The request has 2 errors.', [
    error('members[0].name', 'NotBlank', 'must be filled in'),
    error('members[0].role', 'NotNull', 'must have a value'),
  ]),
  nested: refusal('/teams', 'The request has 3 errors.', [
    error('members[0].role', 'typeMismatch', 'must be one of: coach, player'),
    error('members[0].shirt_number', 'Min', 'must be at least 1', { value: 1 }),
    error('members[0].formerTeam.name', 'NotBlank', 'must be filled in'),
  ]),
  german: {
    status: 400,
    language: 'de',
    body: {
      ...refusal('/teams', 'Die Anfrage enthält 2 Fehler.', [
        error('name', 'NotBlank', 'Teamname fehlt'),
        error('members[0].name', 'NotBlank', 'muss ausgefüllt werden'),
      ]).body,
      title: 'Fehlerhafte Anfrage',
    },
  },
  malformed: refusal('/teams', 'The request has 1 error.', [
    {
      in: 'body',
      code: 'malformedBody',
      params: { line: 1, column: 2 },
      message: 'The request body is not valid JSON at line 1, column 2.',
    },
  ]),
  goodArgument: { status: 200, language: null, body: 36 },
  badArgument: refusal('/price', 'The request has 1 error.', [
    { field: 'price.arg0', code: 'Max', params: { value: 4 }, message: 'must be at most 4' },
  ]),
};

const DECORATORS = {
  'legacy decorators and metadata': { experimentalDecorators: true, emitDecoratorMetadata: true },
  'legacy decorators': { experimentalDecorators: true },
  'standard decorators': {},
};
type Decorators = keyof typeof DECORATORS;

const appWith = (decorators: Decorators, options?: ProjectOptions) =>
  createProject('app', { files: ['main.ts'], compilerOptions: DECORATORS[decorators], ...options });

describe('one app gives the same responses under', () => {
  test.each([
    ['5.4', 'legacy decorators and metadata', 'commonjs'],
    ['5.4', 'standard decorators', 'module'],
    ['6', 'legacy decorators', 'module'],
    ['7', 'legacy decorators and metadata', 'module'],
    ['7', 'legacy decorators', 'commonjs'],
    ['7', 'standard decorators', 'commonjs'],
  ] as const)('tsc %s with %s, as %s', async (version, decorators, type) => {
    const folder = appWith(decorators, { type });
    await node(folder, TSC[version]);
    expect(await outputOf(folder, 'out/main.js')).toEqual(RESPONSES);
  });

  test.each([
    ['legacy decorators', 'module', 'express 5'],
    ['legacy decorators', 'commonjs', 'express 4'],
    ['standard decorators', 'module', 'express 4'],
  ] as const)('tsx with %s, as %s, on %s', async (decorators, type, beside) => {
    const folder = appWith(decorators, { type, beside, files: undefined });
    expect(await outputOf(folder, TSX, 'main.ts')).toEqual(RESPONSES);
  });

  test.each([
    ['legacy decorators and metadata', 'es6', { legacyDecorator: true, decoratorMetadata: true }],
    ['legacy decorators', 'commonjs', { legacyDecorator: true }],
    ['standard decorators', 'es6', { decoratorVersion: '2022-03' }],
  ] as const)('swc with %s, as %s', async (decorators, type, transform) => {
    const swc = createRequire(import.meta.url)('@swc/core');
    const folder = appWith(decorators, { type: type === 'es6' ? 'module' : type });
    const jsc = { target: 'es2022', parser: { syntax: 'typescript', decorators: true }, transform };
    for (const file of readdirSync(folder).filter((name) => name.endsWith('.ts'))) {
      const source = readFileSync(join(folder, file), 'utf8');
      const { code } = await swc.transform(source, { jsc, module: { type } });
      writeFileSync(join(folder, file.replace(/ts$/, 'js')), code);
    }
    expect(await outputOf(folder, 'main.js')).toEqual(RESPONSES);
  });

  test("Jest's default runtime, with ts-jest", async () => {
    const folder = createProject('app', {
      type: 'commonjs',
      compilerOptions: {
        ...DECORATORS['legacy decorators and metadata'],
        module: 'commonjs',
        esModuleInterop: true,
      },
    });
    const config = {
      transform: { '\\.ts$': toolPackage('ts-jest') },
      moduleNameMapper: { '^(\\./[a-z]+)\\.js$': '$1' },
      cacheDirectory: join(folder, 'cache'),
    };
    await node(folder, toolPackage('jest/bin/jest.js'), '--config', JSON.stringify(config));
    expect(readJson(join(folder, 'responses.json'))).toEqual(RESPONSES);
  });

  test('vitest, with legacy decorators and metadata', async () => {
    const folder = appWith('legacy decorators and metadata', { files: undefined });
    await node(folder, ownPackage('vitest/vitest.mjs'), 'run', '--globals');
    expect(readJson(join(folder, 'responses.json'))).toEqual(RESPONSES);
  });

  test.each(['legacy decorators', 'standard decorators'] as const)(
    'a minified esbuild bundle with %s',
    async (decorators) => {
      const responses = await outputOfBundle(appWith(decorators), { entryPoints: ['main.ts'] });
      expect(responses).toEqual(RESPONSES);
    },
  );
});
