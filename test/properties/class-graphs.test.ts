import { expect, it } from 'vitest';
import type { Outcome } from './graphs/binders';
import { featuresAt } from './graphs/describe';
import { allModelsOf, type Shape } from './graphs/model';
import { forRandomGraphs } from './graphs/trials';
import { isFromClient, nameOf, positionsIn, snapshotOf, violationsAt } from './graphs/walk';

// Each property takes a few seconds, but far longer on a busy machine or in a longer search.
const NO_TIMEOUT = { timeout: 0 };

const ENTRIES = ['compile', 'DataBinder', 'route', 'onto'];
const SPELLINGS = [
  'JSON',
  'urlencoded',
  'multipart',
  'dots',
  'brackets',
  'quotes',
  'JSON text',
  'marker',
];
const FIELDS = [
  'list',
  'map',
  'oneOf',
  'anyOf',
  'wire name',
  'accessor',
  'strict accessor',
  'setter only',
  'own default',
  'shared default',
  'recursion',
  'normalizer',
  'converter',
  'async rule',
  'Strict rule',
  'conversion to sequence',
  'sequence asked for',
];
const CLASSES = [
  'dtoOf',
  'subclass',
  'partialOf',
  'deep partialOf',
  'pickOf',
  'omitOf',
  'intersectionOf',
];
const DATES = ['Date', 'epoch Date', 'LocalDate', 'LocalDateTime', 'LocalTime'];

const resultOf = ({ errors, value }: Outcome, shape: Shape) => ({
  errors,
  value: snapshotOf(value, shape),
});

it(
  'a blocked field never takes a value that was sent, however it is spelled',
  NO_TIMEOUT,
  async () => {
    const listed = [
      'allow-list',
      'deny-list',
      'listed wire name',
      'listed key',
      'listed without [*]',
    ];
    const reaches = [
      ...ENTRIES,
      ...SPELLINGS,
      ...FIELDS,
      ...CLASSES,
      ...listed,
      'stored value kept',
    ];
    await forRandomGraphs(
      { runs: 200, odds: { lists: 100 }, reaches, atLeast: 10 },
      async (trial) => {
        const { shape, lists, stored, entry } = trial;
        const blockedIn = (value: unknown) =>
          positionsIn(value, shape).filter(({ path }) => lists.isBlocked(path));
        for (const maxFaults of [0, 0, 2]) {
          const { payload, spellings } = trial.sample(maxFaults);
          const { errors, value } = await trial.bind(payload);
          const blocked = blockedIn(value);
          expect(blocked.filter(isFromClient).map(({ path }) => nameOf(path))).toEqual([]);
          const names = blocked.map(({ path }) => nameOf(path));
          const around = positionsIn(value, shape).filter(({ path }) => {
            const own = nameOf(path);
            return names.some((name) => name.startsWith(own));
          });
          if (blocked.length > 0)
            trial.count(entry, ...spellings, ...lists.spellings, ...around.flatMap(featuresAt));

          const kept = blockedIn(stored).filter((one) => one.value !== undefined);
          if (errors.length > 0 || kept.length === 0) continue;
          const left = blocked
            .filter((one) => one.value !== undefined)
            .map(({ path }) => nameOf(path));
          expect(left).toEqual(expect.arrayContaining(kept.map(({ path }) => nameOf(path))));
          trial.count('stored value kept');
        }
      },
    );
  },
);

it(
  'a result without errors passes every declared rule, and has the declared types',
  NO_TIMEOUT,
  async () => {
    const faults = ['bad value', 'missing', 'null', 'junk', 'too many', 'getter', 'FieldsMatch'];
    const reaches = [...ENTRIES, ...SPELLINGS, ...FIELDS, ...CLASSES, ...DATES, ...faults, 'file'];
    await forRandomGraphs(
      { runs: 200, odds: { file: 25 }, reaches, atLeast: 10 },
      async (trial) => {
        const { shape, lists, entry } = trial;
        for (const maxFaults of [0, 1, 1, 1, 1]) {
          const sample = trial.sample(maxFaults);
          const { errors, value } = await trial.bind(sample.payload);
          trial.count(...sample.faults);
          if (errors.length > 0) continue;
          expect(violationsAt(positionsIn(value, shape), lists.isBlocked, trial.groups)).toEqual(
            [],
          );
          const filled = positionsIn(value, shape).filter((one) => one.value !== undefined);
          trial.count(entry, ...sample.spellings, ...filled.flatMap(featuresAt));
        }
      },
    );
  },
);

it(
  'valid input binds, to the same value in every spelling and with or without generated code',
  NO_TIMEOUT,
  async () => {
    const reaches = [...ENTRIES, ...SPELLINGS, ...FIELDS, ...CLASSES, ...DATES];
    await forRandomGraphs(
      { runs: 200, odds: { lists: 0 }, reaches, atLeast: 10 },
      async (trial) => {
        const { shape, entry } = trial;
        for (let round = 0; round < 2; round++) {
          const { json, payload, isExact, spellings } = trial.sample(0);
          if (!isExact) continue;
          const outcome = await trial.bind({ json });
          const expected = resultOf(outcome, shape);
          // What is stored may make a map too large, or break a rule across fields.
          const unexplained = expected.errors.filter(
            (error) => entry !== 'onto' || !/ (Size|AssertTrue)$/.test(error),
          );
          expect(unexplained).toEqual([]);
          expect(resultOf(await trial.bindOtherwise(payload), shape)).toEqual(expected);
          trial.count(
            entry,
            ...spellings,
            ...positionsIn(outcome.value, shape).flatMap(featuresAt),
          );
        }
      },
    );
  },
);

it(
  'no input throws, or changes a later result, a default or a stored object',
  NO_TIMEOUT,
  async () => {
    const reaches = [
      ...ENTRIES,
      ...SPELLINGS,
      ...FIELDS,
      ...CLASSES,
      'damage',
      'junk',
      'methodInvocation',
      'Cached',
      'upload',
    ];
    await forRandomGraphs({ runs: 200, reaches, atLeast: 5 }, async (trial) => {
      const { shape, stored, entry } = trial;
      const state = () => [
        snapshotOf(stored, shape),
        ...allModelsOf(shape).map((model) =>
          snapshotOf(new model.type(), { kind: 'object', model }),
        ),
      ];
      const before = state();
      const probe = trial.sample(2).payload;
      const first = await trial.bind(probe);
      const expected = resultOf(first, shape);
      for (const maxFaults of [0, 3, 10]) {
        const { payload, faults, spellings } = trial.sample(maxFaults);
        const { errors, value } = await trial.bind(payload);
        trial.count(
          entry,
          ...faults,
          ...spellings,
          ...errors.map((error) => error.split(' ').at(-1)!),
          ...positionsIn(value, shape).flatMap(featuresAt),
        );
      }
      expect(resultOf(await trial.bind(probe), shape)).toEqual(expected);
      expect(resultOf(await trial.bindOtherwise(probe), shape)).toEqual(expected);
      expect(resultOf(first, shape)).toEqual(expected);
      expect(state()).toEqual(before);
      expect({}).not.toHaveProperty('polluted');
    });
  },
);
