import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';
import { compile, Field, validateSync } from 'express-databinder';
import type * as Core from 'express-databinder/core';
import { compileFunction } from 'node:vm';
import { expect, test } from 'vitest';
import { captureWarnings } from '../support/results';

function loadAnotherCopy() {
  const entry = fileURLToPath(new URL('../../src/index.ts', import.meta.url));
  const options = { bundle: true, packages: 'external', format: 'cjs', write: false } as const;
  const [bundle] = buildSync({ ...options, entryPoints: [entry] }).outputFiles;
  const module = { exports: {} };
  compileFunction(bundle!.text, ['module', 'require'])(module, createRequire(import.meta.url));
  return module.exports as typeof Core;
}

const other = loadAnotherCopy();
const namesSecondCopy = (name: string) =>
  expect.stringContaining(`${name} was declared with a second copy of express-databinder`);

test('a class that a second copy has decorated brings one warning that names the cause', () => {
  const warnings = captureWarnings();
  class User {
    @other.NotBlank() name?: string;
  }
  validateSync(new User());
  validateSync(new User());
  expect(warnings).toEqual([namesSecondCopy('User')]);
});

test('so do a parent, a class with decorators of both, and one that it has derived', () => {
  const warnings = captureWarnings();
  class Parent {
    @other.NotBlank() name?: string;
  }
  class Child extends Parent {
    @Field(String) note?: string;
  }
  class Mixed {
    @Field(String) @other.NotBlank() name?: string;
  }
  class Whole {
    @Field(String) role?: string;
  }
  for (const type of [Child, Mixed, other.omitOf(Whole, ['role'])]) compile(type);
  expect(warnings).toEqual(
    expect.arrayContaining(['Parent', 'Mixed', 'Whole'].map(namesSecondCopy)),
  );
});

test('two copies that keep to their own classes give no warning', () => {
  const warnings = captureWarnings();
  other.compile({ name: other.required(String) });
  compile({ name: String });
  expect(warnings).toEqual([]);
});
