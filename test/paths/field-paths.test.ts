import { Each, Email, Field, Integer, mapOf, Min } from 'express-databinder';
import { describe, expect, it } from 'vitest';
import { dto } from '../support/dto';
import { postJson, problemsOf } from '../support/http';

class Line {
  @Field(Integer) @Min(1) qty!: number;
}

describe("an error's field path", () => {
  it('names the element of a list that breaks a rule', async () => {
    const type = dto({ cc: { type: [String], rules: [Each(Email())] } });
    expect(problemsOf(await postJson(type, { cc: ['a@example.com', 'x'] }))).toEqual([
      'cc[1] Email',
    ]);
  });

  it('escapes a map key in the pointer', async () => {
    const response = await postJson(dto({ bySku: mapOf(Line) }), { bySku: { 'a/b': { qty: 0 } } });
    expect(response.body.errors).toMatchObject([{ pointer: '#/bySku/a~1b/qty', code: 'Min' }]);
  });

  it('names a field as the client does', async () => {
    const type = dto({ firstName: { type: String, name: 'first_name' } });
    expect(problemsOf(await postJson(type, { first_name: 1 }))).toEqual([
      'first_name typeMismatch',
    ]);
  });
});
