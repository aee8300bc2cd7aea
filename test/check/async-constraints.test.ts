import {
  type Class,
  compile,
  defineConstraint,
  Each,
  Field,
  NotBlank,
  UUID,
} from 'express-databinder';
import { describe, expect, test, vi } from 'vitest';
import { dto } from '../support/dto';
import { postJson, problemsOf } from '../support/http';
import { captureWarnings, errorsOf } from '../support/results';

const check = async (type: Class, input: object) => errorsOf(await compile(type).bind(input));

describe('an async constraint', () => {
  const exists = vi.fn(async (_id: unknown) => false);
  const Exists = defineConstraint({ name: 'Exists', isValid: async (id) => exists(id) });
  const id = '123e4567-e89b-42d3-a456-426614174000';
  class Dto {
    @Exists() @UUID() owner?: string;
    @Field([String]) @Each(Exists(), UUID()) guests?: string[];
    @NotBlank() name?: string;
  }

  test('runs only on values that passed the others, and reports in source order', async () => {
    expect(await check(Dto, { owner: 'x', guests: [id, 'y'] })).toEqual([
      'owner UUID',
      'guests[0] Exists',
      'guests[1] UUID',
      'name NotBlank',
    ]);
    expect(exists.mock.calls).toEqual([[id]]);
  });

  test('makes a synchronous call throw', () => {
    expect(() => compile(Dto).bindSync({ owner: id })).toThrow('@Exists is asynchronous');
  });

  test('on a class runs beside the errors of its fields', async () => {
    @Exists()
    class Whole {
      @NotBlank() name?: string;
    }
    expect(await check(Whole, {})).toEqual(['name NotBlank', 'Exists']);
  });

  test('is awaited even if it is not declared async', async () => {
    const Later = defineConstraint({ name: 'Later', isValid: () => Promise.resolve(false) });
    class Plain {
      @Later() value?: string;
    }
    expect(await check(Plain, { value: '' })).toEqual(['value Later']);
  });
});

describe('a rule that returns a promise only on a cache miss', () => {
  const Known = defineConstraint({
    name: 'Known',
    isValid: (id: string) => (id === 'miss' ? Promise.resolve(false) : false),
  });
  const type = dto({ id: { type: String, rules: [Known(), UUID()] } });

  test('changes no later call', async () => {
    captureWarnings();
    const binder = compile(type);
    expect(await check(type, { id: 'miss' })).toEqual(['id UUID']);
    expect(() => binder.bindSync({ id: 'miss' })).toThrow('@Known is asynchronous');
    expect(errorsOf(binder.bindSync({ id: 'hit' }))).toEqual(['id Known', 'id UUID']);
  });

  test('has one lookup running at a time in a list', async () => {
    let [running, most] = [0, 0];
    const Slow = defineConstraint({
      name: 'Slow',
      isValid() {
        most = Math.max(most, ++running);
        return Promise.resolve().then(() => running-- > 0);
      },
    });
    await check(dto({ ids: { type: [String], rules: [Each(Slow())] } }), { ids: ['a', 'b', 'c'] });
    expect(most).toBe(1);
  });
});

test('a malformed value is not looked up', async () => {
  const lookUp = vi.fn(() => true);
  const Known = defineConstraint({ name: 'Known', isValid: async () => lookUp() });
  const type = dto({ ownerId: { type: String, rules: [Known(), UUID()] } });
  expect(problemsOf(await postJson(type, { ownerId: 'x' }))).toEqual(['ownerId UUID']);
  expect(lookUp).not.toHaveBeenCalled();
});
