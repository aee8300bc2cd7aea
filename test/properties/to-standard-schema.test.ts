import * as db from 'express-databinder';
import { expect, it } from 'vitest';
import { CAREFUL_VALIDATOR, GROUPS } from './graphs/app-code';
import { typeOf } from './graphs/classes';
import { featuresAt } from './graphs/describe';
import { allFieldsOf, isRecord, modelFor, optionFor, type Shape } from './graphs/model';
import { InputMaker } from './graphs/random-input';
import { forRandomGraphs } from './graphs/trials';
import { positionsIn, snapshotOf } from './graphs/walk';

/** The same input under property names. A key that is only a property's name changes places too. */
function withPropertyNames(value: unknown, declared: Shape): unknown {
  const shape = optionFor(declared, value);
  if (shape.kind === 'list' && Array.isArray(value))
    return value.map((one) => withPropertyNames(one, shape.element));
  if (!isRecord(value)) return value;
  const fields = modelFor(shape, value)?.fields ?? [];
  const entries = Object.entries(value).map(([key, one]) => {
    if (shape.kind === 'map') return [key, withPropertyNames(one, shape.element)];
    const field = fields.find(({ wireName }) => wireName === key);
    if (field) return [field.property, withPropertyNames(one, field.shape)];
    return [fields.find(({ property }) => property === key)?.wireName ?? key, one];
  });
  return Object.fromEntries(entries);
}

/** Issues without the difference in names. No two fields of a graph have the same name. */
function comparable(
  issues: readonly { code: string; path: readonly unknown[] }[] | undefined,
  shape: Shape,
) {
  const fields = allFieldsOf(shape);
  const nameOf = (key: unknown) => fields.find(({ wireName }) => wireName === key)?.property ?? key;
  return issues?.map(({ code, path }) => [code, ...path.map(nameOf)]);
}

it(
  "toStandardSchema has compile's verdicts and values, under property names",
  { timeout: 0 },
  async () => {
    const faults = ['bad value', 'missing', 'null', 'junk', 'wrong tag', 'getter'];
    const features = [
      'list',
      'map',
      'oneOf',
      'anyOf',
      'wire name',
      'normalizer',
      'async rule',
      'partialOf',
    ];
    const reaches = ['valid', 'refused', ...faults, ...features];
    await forRandomGraphs(
      { runs: 250, odds: { readOnly: 10, writeOnly: 10 }, reaches, atLeast: 5 },
      async (trial) => {
        const { shape, choices } = trial;
        const options = {
          groups: [GROUPS[trial.groups]],
          validators: trial.hasValidator ? [CAREFUL_VALIDATOR] : [],
          // Whether a key looks misspelled depends on the names that it is compared with.
          unknownFields: choices.pick(['ignore', 'reject']),
          emptyAsNull: choices.chance(20),
          requiredByDefault: choices.chance(10),
          strict: choices.chance(10),
          trimStrings: choices.chance(20),
        };
        const full = db.compile(typeOf(shape), options)['~standard'];
        const small = db.toStandardSchema(typeOf(shape), options)['~standard'];
        for (const maxFaults of [0, 1, 3, 10]) {
          const maker = new InputMaker(choices, { maxFaults });
          const json = maker.value(shape);
          const expected = await full.validate(json);
          const actual = await small.validate(withPropertyNames(json, shape));
          const [found, wanted] = [actual, expected].map(({ issues }) =>
            // In compile, an unknown key with a property's name holds back that property's other errors.
            maker.faults.includes('property name')
              ? issues === undefined
              : comparable(issues, shape),
          );
          expect(found, JSON.stringify(json)).toEqual(wanted);
          if (actual.issues || expected.issues) {
            trial.count('refused', ...maker.faults);
          } else {
            expect(snapshotOf(actual.value, shape)).toEqual(snapshotOf(expected.value, shape));
            trial.count('valid', ...positionsIn(actual.value, shape).flatMap(featuresAt));
          }
        }
      },
    );
  },
);
