import { expect, it } from 'vitest';
import { featuresAt } from './graphs/describe';
import type { Shape } from './graphs/model';
import { GraphMaker } from './graphs/random-graph';
import { DOCUMENT, INTEGER, KEY } from './graphs/scalars';
import { forRandomGraphs, type Plan } from './graphs/trials';
import {
  isFromClient,
  nameOf,
  type Position,
  positionsIn,
  shownAt,
  snapshotOf,
  type Step,
  violationsAt,
} from './graphs/walk';

const byName = (value: unknown, shape: Shape) =>
  new Map(
    positionsIn(value, shape)
      .filter((position) => position.value !== undefined)
      .map((position) => [nameOf(position.path), position]),
  );

/** A path and those that lead to it, from the root's own. */
const prefixesOf = (path: readonly Step[]) => [[], ...path.map((_, at) => path.slice(0, at + 1))];

/** The positions at which two values differ, as each of the two has them. */
function differences(stored: unknown, updated: unknown, shape: Shape) {
  const [before, after] = [byName(stored, shape), byName(updated, shape)];
  const unlike = (own: Map<string, Position>, other: Map<string, Position>) =>
    [...own]
      .filter(([name, one]) => !other.has(name) || shownAt(other.get(name)!) !== shownAt(one))
      .map(([, one]) => one);
  return { lost: unlike(before, after), gained: unlike(after, before) };
}

/** Whether saving the listed paths would save this position. Any spelling of a key will do. */
function isListed({ path, shape }: Position, fields: readonly string[]) {
  const stepsIn = (name: string) => `.${name}.`.replace(/[.[\]'"]+/g, '.');
  const own = stepsIn(nameOf(path));
  // A path may lead into a Json value, which is one position here.
  return fields
    .map(stepsIn)
    .some((one) => own.startsWith(one) || (shape.kind === 'scalar' && one.startsWith(own)));
}

const PLAN: Plan = {
  runs: 300,
  entries: ['onto'],
  // In a small graph, a patch more often meets what is special about it.
  graph: (choices, odds) =>
    new GraphMaker(choices, odds).record(
      choices.pick([0, 0, 1]),
      choices.chance(10) ? 'oneOf' : 'object',
    ),
  odds: {
    lists: 45,
    groups: 35,
    converter: 30,
    repeatedType: 50,
    container: 50,
    normalizer: 45,
    strictRule: 25,
    commonScalar: 80,
    commonScalars: [INTEGER, KEY, DOCUMENT],
  },
  age: { outdated: 35, shared: 60 },
  reaches: [
    ...['JSON', 'urlencoded', 'multipart', 'allow-list', 'deny-list', 'listed key', 'file'],
    ...['list', 'map', 'oneOf', 'anyOf', 'recursion', 'Json object', 'async rule', 'accessor'],
    ...['lower-case keys', 'map converter', 'Strict rule', 'sequence asked for'],
    ...['forgiven', 'blocked value'],
  ],
  atLeast: 5,
};

it(
  'what an update changes has passed its rules, is listed, and is not blocked',
  { timeout: 0 },
  () =>
    forRandomGraphs(PLAN, async (trial) => {
      const { shape, stored, lists, groups } = trial;
      const names = (positions: Position[]) => positions.map(({ path }) => nameOf(path));
      const isBlocked = ({ path }: Position) => lists.isBlocked(path);
      const asStored = snapshotOf(stored, shape);
      for (const maxFaults of [0, 0, 1, 3]) {
        const { payload, spellings } = trial.sample(maxFaults);
        const { errors, value, updatedFields } = await trial.bind(payload);
        expect(snapshotOf(stored, shape), 'the stored object').toEqual(asStored);
        if (errors.length > 0) continue;

        const { lost, gained } = differences(stored, value, shape);
        const changed = [...lost, ...gained];
        const touched = new Set(changed.flatMap(({ path }) => prefixesOf(path).map(nameOf)));
        const all = positionsIn(value, shape);
        const checked = all.filter(({ path }) => touched.has(nameOf(path)));
        expect(violationsAt(checked, lists.isBlocked, groups), 'changed and invalid').toEqual([]);

        const listed = updatedFields();
        const unlisted = changed.filter((one) => !isListed(one, listed));
        expect(names(unlisted), `changed, but not among [${listed}]`).toEqual([]);

        // A new object has its defaults, also in blocked fields.
        const blocked = [...lost, ...gained.filter(isFromClient)].filter(isBlocked);
        expect(names(blocked), 'changed and blocked').toEqual([]);

        trial.count(
          ...spellings,
          ...lists.spellings,
          ...checked.flatMap(featuresAt),
          ...(violationsAt(all, lists.isBlocked, groups).length > 0 ? ['forgiven'] : []),
          ...(all.some((one) => one.value !== undefined && isBlocked(one))
            ? ['blocked value']
            : []),
        );
      }
    }),
);
