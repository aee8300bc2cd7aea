import {
  compile,
  type CompileOptions,
  Field,
  type FieldType,
  Ignore,
  Integer,
  Json,
  mapOf,
  Min,
  NotNull,
  oneOf,
} from 'express-databinder';
import { describe, expect, it } from 'vitest';
import { dto } from '../support/dto';
import { postJson, problemsOf } from '../support/http';
import { captureWarnings, errorsOf } from '../support/results';

const read = (type: FieldType, value: unknown, options?: CompileOptions) =>
  compile(dto({ value: type }), options).bindSync({ value });

class Line {
  @Field(Integer) @Min(1) qty!: number;
}

describe('structures', () => {
  class Card {
    @Field(Integer) @NotNull() number!: number;
  }
  class Cash {}
  class Tree {
    @Field([() => Tree]) children: Tree[] = [];
  }
  const method = oneOf('kind', { card: Card, cash: Cash });

  it('makes an instance of the class that the tag names, and keeps the tag', () => {
    const [card, cash] = compile([method], { unknownFields: 'reject' })
      .bindSync([{ kind: 'card', number: '1' }, { kind: 'cash' }])
      .orThrow();
    expect([card?.constructor, cash?.constructor]).toEqual([Card, Cash]);
    expect([card, cash]).toEqual([{ kind: 'card', number: 1 }, { kind: 'cash' }]);
  });

  it('refuses a tag that is missing, inherited or no single value', () => {
    expect(
      errorsOf(compile([method]).bindSync([{}, { kind: 'constructor' }, { kind: ['cash'] }])),
    ).toEqual(['[0].kind required', '[1].kind typeMismatch', '[2].kind typeMismatch']);
  });

  it('binds a recursive class, and a map at the root', () => {
    const trees = compile(mapOf(Tree))
      .bindSync({ oak: { children: [{ children: [{}] }] } })
      .orThrow();
    expect(trees.oak?.children[0]?.children[0]).toBeInstanceOf(Tree);
  });

  it('binds up to the depth limit and refuses what is deeper, in Json fields too', () => {
    const options = { limits: { depth: 3 } };
    expect(errorsOf(compile(Tree, options).bindSync({ children: [{}] }))).toEqual([]);
    expect(errorsOf(compile(Tree, options).bindSync({ children: [{ children: [] }] }))).toEqual([
      'tooDeep',
    ]);
    expect(errorsOf(read(Json, [[1]], options))).toEqual([]);
    expect(errorsOf(read(Json, [[[1]]], options))).toEqual(['tooDeep']);
  });

  it('refuses cyclic input at the greatest depth that can be set', () => {
    const cyclic = { children: [] as unknown[] };
    cyclic.children.push(cyclic);
    expect(errorsOf(compile(Tree, { limits: { depth: 1000 } }).bindSync(cyclic))).toEqual([
      'tooDeep',
    ]);
    expect(errorsOf(read(Json, cyclic, { limits: { depth: 1000 } }))).toEqual(['tooDeep']);
  });

  it('says that errors are truncated only when there are more than the limit', () => {
    const binder = compile([Integer], { limits: { errors: 1 } });
    const [one, two] = [binder.bindSync(['x', 1]), binder.bindSync(['x', 'y'])];
    expect([errorsOf(one), one.isTruncated()]).toEqual([['[0] typeMismatch'], false]);
    expect([errorsOf(two), two.isTruncated()]).toEqual([['[0] typeMismatch'], true]);
  });

  it('leaves a list unset when the error limit is met in a list within it', () => {
    const result = compile(dto({ id: Integer, grid: [[Integer]] }), {
      limits: { errors: 1 },
    }).bindSync({ id: 'x', grid: [['x']] });
    expect([errorsOf(result), result.getTarget()]).toEqual([['id typeMismatch'], {}]);
  });

  it('warns once of a property with no decorator, unless it is ignored', () => {
    const warnings = captureWarnings();
    class Note {
      @Field(String) text = '';
      forgotten = 1;
      @Ignore() meant = 2;
    }
    compile(Note);
    expect(compile(Note).bindSync({ forgotten: 5, meant: 5 }).orThrow()).toEqual({
      text: '',
      forgotten: 1,
      meant: 2,
    });
    expect(warnings).toEqual([expect.stringContaining('Note.forgotten has no decorator')]);
  });

  it('refuses a list for a nested object', async () => {
    expect(
      problemsOf(await postJson(dto({ shipTo: dto({ city: String }) }), { shipTo: [] })),
    ).toEqual(['shipTo typeMismatch']);
  });

  it('validates each element of a root list', async () => {
    expect(problemsOf(await postJson([Line], [{ qty: 1 }, { qty: 0 }]))).toEqual(['[1].qty Min']);
  });

  it('lists the tags of a union in one error', async () => {
    const type = dto({ method: oneOf('kind', { card: Line, bank: dto({ iban: String }) }) });
    expect((await postJson(type, { method: { kind: 'cash' } })).body.errors).toMatchObject([
      { field: 'method.kind', code: 'typeMismatch', message: 'must be one of: card, bank' },
    ]);
  });
});
