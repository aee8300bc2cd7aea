// Generated code keeps a value of the right type without calling its reader, and calls an `isValid`
// without going through its rule. The plain loops do neither, and must give the same.
import {
  compile,
  type CompileOptions,
  defineConstraint,
  dtoOf,
  Each,
  enumOf,
  Field,
  Integer,
  NotNull,
  nullable,
} from 'express-databinder';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { errorsOf } from '../support/results';

const odd = fc.constantFrom<unknown>(
  ...[undefined, null, '', ' a ', '7', 'on', true, false, [], {}, 1n, Symbol.iterator, () => 1],
  ...[0, -0, 7, 1.5, 2 ** 53, NaN, Infinity],
);

class Values {
  @Field(String) @NotNull() name!: string;
  @Field(Integer) length = 1;
  @Field(nullable(Number)) weight?: number | null;
  @Field(Boolean) isNew?: boolean;
}

class Call {
  @Field(String) caller?: string;
  @Field(String) arguments?: string;
}

class Holder {
  @Field([Values]) list?: Values[];
  @Field(Values) one?: Values;
  @Field(Call) call?: Call;
}

it.each<[string, CompileOptions]>([
  ['no options', {}],
  ['strict types', { strict: true }],
  ['trimmed strings', { trimStrings: true }],
  ['empty strings as null', { emptyAsNull: true }],
  ['unknown fields rejected', { unknownFields: 'reject' }],
])('binds any value as the plain loops do, with %s', (_, options) => {
  const fields = { name: odd, length: odd, weight: odd, isNew: odd, wieght: odd };
  const values = fc.oneof(odd, fc.record(fields, { requiredKeys: [], noNullPrototype: true }));
  const binders = [false, true].map((codegen) => compile(Holder, { ...options, codegen }));
  fc.assert(
    fc.property(fc.array(values, { maxLength: 2 }), values, odd, (list, one, call) => {
      const [plain, generated] = binders.map((binder) => {
        const result = binder.bindSync({ list, one, call });
        return { errors: errorsOf(result), target: result.getTarget() };
      });
      expect(generated).toEqual(plain);
    }),
    { seed: 3, numRuns: 600 },
  );
});

it('takes each member of an enum, wherever it is in the list, and no other value', () => {
  const member = fc.constantFrom<string | number>(
    'a',
    'b',
    `"'`,
    '\\',
    'a\nb',
    'null',
    1,
    -2,
    1e21,
  );
  fc.assert(
    fc.property(fc.uniqueArray(member, { minLength: 1 }), member, (members, value) => {
      const result = compile(dtoOf('Choice', { value: enumOf(members) })).bindSync({ value });
      expect(errorsOf(result)).toEqual(members.includes(value) ? [] : ['value typeMismatch']);
    }),
    { seed: 3, numRuns: 300 },
  );
});

it('treats whatever an isValid does as the plain loops do', async () => {
  const calls: unknown[] = [];
  const ACTS = ['pass', 'fail', 'add', 'promise', 'reject', 'typeError', 'error', 'message', null];
  const acting = (checksMissing: boolean) =>
    defineConstraint({
      name: 'Acts',
      checksMissing,
      isValid(value: unknown, _, context) {
        const act = value instanceof Play ? value.last : value;
        calls.push(act);
        if (act === 'add') context.addViolation({ message: 'added' });
        if (act === 'promise') return Promise.resolve(false);
        if (act === 'reject') return Promise.reject(new TypeError('late'));
        if (act === 'typeError') throw new TypeError('early');
        if (act === 'error') throw new Error('other');
        return act === 'message' ? ('wrong' as never) : act !== 'fail';
      },
    });
  const [Acts, AlwaysActs] = [acting(false), acting(true)];

  @Acts()
  class Play {
    @Field(String) @Acts() first?: string;
    @Field(String) @AlwaysActs() second?: string;
    @Field([nullable(String)]) @Each(Acts()) scenes?: (string | null)[];
    @Field(String) last?: string;
  }

  const act = fc.oneof({ arbitrary: fc.constant('pass'), weight: 3 }, fc.constantFrom(...ACTS, 7));
  const scenes = fc.array(act, { maxLength: 2 });
  const play = fc.record({ first: act, second: act, scenes, last: act }, { noNullPrototype: true });
  const binders = [false, true].map((codegen) =>
    compile([Play], { codegen, limits: { errors: 3 } }),
  );
  const kinds = new Set<string>();
  await fc.assert(
    fc.asyncProperty(fc.array(play, { minLength: 1, maxLength: 2 }), async (input) => {
      const outcomes = [];
      for (const binder of binders) {
        calls.length = 0;
        const outcome = await binder.bind(input).then(errorsOf, String);
        kinds.add(typeof outcome === 'string' ? 'thrown' : `${outcome.length} errors`);
        outcomes.push({ outcome, calls: [...calls] });
      }
      expect(outcomes[1]).toEqual(outcomes[0]);
    }),
    { seed: 3, numRuns: 1500 },
  );
  expect([...kinds]).toEqual(
    expect.arrayContaining(['thrown', '0 errors', '1 errors', '3 errors']),
  );
});
