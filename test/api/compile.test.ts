import { compile, Field, Integer, Min } from 'express-databinder';
import { expect, it } from 'vitest';
import { dto } from '../support/dto';

class Line {
  @Field(Integer) @Min(1) qty!: number;
}

it('never touches the other declared classes', () => {
  let touches = 0;
  for (let index = 0; index < 500; index++) {
    const count = <T>(value: T) => (touches++, value);
    const other = dto({ line: () => count(Line) });
    Object.defineProperty(other, 'name', { get: () => count('Other') });
    Object.defineProperty(other, Symbol.hasInstance, { value: () => count(false) });
  }
  touches = 0;
  const lines = compile([Line]).bindSync(Array.from({ length: 500 }, () => ({ qty: 1 })));
  expect([lines.orThrow().length, touches]).toEqual([500, 0]);
});
