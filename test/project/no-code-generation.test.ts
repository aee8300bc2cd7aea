import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import express from 'express';
import { body, compile, controllerAdvice, defineConstraint, NotBlank } from 'express-databinder';
import request from 'supertest';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { dto } from '../support/dto';
import { errorsOf } from '../support/results';

const PROGRAM = `
  import { compile, Field, Integer, Min } from './src/index';
  class Line {}
  Min(1)(Line.prototype, 'qty');
  Field(Integer)(Line.prototype, 'qty');
  let generates = true;
  try { new Function(''); } catch { generates = false; }
  const result = compile([Line]).bindSync([{ qty: '2' }, { qty: 0 }, { qty: 'x' }]);
  const errors = result.getAllErrors().map(({ field, code }) => field + ' ' + code);
  console.log(JSON.stringify({ generates, target: result.getTarget(), errors }));
`;

it('gives the same result in a process that forbids code generation', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'no-codegen-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const outfile = join(folder, 'program.cjs');
  const resolveDir = fileURLToPath(new URL('../..', import.meta.url));
  await build({
    stdin: { contents: PROGRAM, resolveDir },
    bundle: true,
    platform: 'node',
    outfile,
  });
  const outputWith = (...flags: string[]) =>
    JSON.parse(execFileSync(process.execPath, [...flags, outfile], { encoding: 'utf8' }));
  const expected = {
    target: [{ qty: 2 }, { qty: 0 }, {}],
    errors: ['[1].qty Min', '[2].qty typeMismatch'],
  };
  expect(outputWith()).toEqual({ generates: true, ...expected });
  expect(outputWith('--disallow-code-generation-from-strings')).toEqual({
    generates: false,
    ...expected,
  });
});

function recordSources() {
  const sources: string[] = [];
  vi.stubGlobal(
    'Function',
    new Proxy(Function, {
      construct: (target, args: string[]) => (sources.push(args.join()), new target(...args)),
    }),
  );
  onTestFinished(() => void vi.unstubAllGlobals());
  return sources;
}

it.each(['"];throw 1;//', "'];throw 1;//", '`${(()=>{throw 1})()}`', '\\', '\n\u2028*/throw 1//'])(
  'keeps the name %j as text in generated code',
  (name) => {
    const sources = recordSources();
    const binder = compile(
      dto({ [name]: { type: String, name: `wire${name}`, rules: [NotBlank()] } }),
    );
    expect(sources.join()).toContain(JSON.stringify(`wire${name}`));
    expect(binder.bindSync({ [`wire${name}`]: 'a' }).orThrow()).toEqual({ [name]: 'a' });
    expect(errorsOf(binder.bindSync({}))).toEqual([`${name} NotBlank`]);
  },
);

it('generates nothing once it is set up, and nothing at all with codegen off', () => {
  const type = dto({ name: { type: String, rules: [NotBlank()] } });
  const binder = compile([type], { unknownFields: 'reject' });
  const sources = recordSources();
  expect(errorsOf(binder.bindSync([{ name: 'a', other: 1 }]))).toEqual(['[0].other unknownField']);
  expect(errorsOf(compile([type], { codegen: false }).bindSync([{}]))).toEqual([
    '[0].name NotBlank',
  ]);
  expect(sources).toEqual([]);
});

describe('a route', () => {
  function route(rule = NotBlank()) {
    const app = express();
    const type = dto({ nickname: { type: String, rules: [rule] } });
    app.post('/', body(type), (req, res) => void res.json(req.body)).use(controllerAdvice());
    return async (input: object) => (await request(app).post('/').send(input)).body;
  }
  const BLANK = { errors: [{ field: 'nickname', code: 'NotBlank' }] };

  it('generates its code at the first request, from declarations alone', async () => {
    const sources = recordSources();
    const post = route();
    expect(sources.join()).not.toContain('nickname');
    expect(await post({ nickname: ' ', fromClient: 1 })).toMatchObject(BLANK);
    expect(sources.join()).toContain('nickname');
    expect(sources.splice(0).join()).not.toContain('fromClient');
    expect(await post({ nickname: 'ada' })).toEqual({ nickname: 'ada' });
    expect(sources.join()).not.toContain('nickname');
  });

  it('prepares a rule once, at set-up', async () => {
    const prepare = vi.fn(() => (value: unknown) => value !== ' ');
    const post = route(defineConstraint({ name: 'NotBlank', prepare })());
    expect(prepare).toHaveBeenCalledOnce();
    expect(await post({ nickname: ' ' })).toMatchObject(BLANK);
    expect(prepare).toHaveBeenCalledOnce();
  });

  it('takes plain loops if code generation is forbidden after set-up', async () => {
    const post = route();
    const construct = vi.fn(() => {
      throw new EvalError('Code generation from strings disallowed for this context');
    });
    vi.stubGlobal('Function', new Proxy(Function, { construct }));
    onTestFinished(() => void vi.unstubAllGlobals());
    expect(await post({ nickname: ' ' })).toMatchObject(BLANK);
    expect(await post({ nickname: 'ada' })).toEqual({ nickname: 'ada' });
    expect(construct).toHaveBeenCalledOnce();
  });
});
