import { expect, it } from 'vitest';
import type { Payload } from './graphs/binders';
import { featuresAt } from './graphs/describe';
import type { Entry } from './graphs/form-spellings';
import { growingGraph, growingInput, type Size } from './graphs/growing-input';
import { Upload } from './graphs/scalars';
import { stepsOf } from './graphs/steps';
import { forRandomGraphs } from './graphs/trials';
import { type Position, positionsIn } from './graphs/walk';

// Work for each item that grows with its path shows only if the items and the path both grow.
const GROWTHS: Record<string, (scale: number) => Size> = {
  depth: (scale) => ({ depth: 3 * scale, width: 1, keyLength: 1 }),
  'width and key length': (scale) => ({ depth: 0, width: 5 * scale, keyLength: 1000 * scale }),
  'width and depth': (scale) => ({ depth: 6 * scale, width: 5 * scale, keyLength: 1 }),
};

/** Work that doubles at each level fails at a small scale, before it could stall the test. */
const SCALES = [1, 2, 4, 8];

/**
 * By how much twice the input may multiply the steps. An error has a message code for each step of
 * its path, and each code spells that path, so refusing an input may cost the square of its depth.
 */
const FACTOR = { valid: 2.25, refused: 4.5 };

/** The key of the first value at the end of the longest way through an input. */
function deepestKey(value: unknown): string {
  if (typeof value !== 'object' || value === null) return '';
  const keys = Object.entries(value).map(([name, one]) => `['${name}']${deepestKey(one)}`);
  return keys.reduce((one, other) => (other.length > one.length ? other : one), '');
}

/** A form repeats the path in each key, so only one with a single key grows as its depth does. */
function formOf(json: unknown, value: Entry[1]): Payload {
  const key = deepestKey(json).replace(/^\['(.*?)'\]/, '$1');
  return { entries: [[key.replace(/'(\d+)'/g, '$1'), value]], isMultipart: value !== 'text' };
}

const isFieldOfItem = ({ path: [first, ...rest] }: Position) =>
  typeof first === 'object' && first.grows === 'width' && typeof rest.at(-1) === 'object';

it('twice the depth, width or key length takes about twice the steps', { timeout: 0 }, async () => {
  const odds = { lists: 50, validator: 40, groups: 35, normalizer: 35, conversion: 40 };
  const plan = {
    runs: 60,
    graph: growingGraph,
    odds: { ...odds, classRule: 15, recursion: 0 },
    denied: isFieldOfItem,
    limits: { depth: 200, errors: 2 },
    reaches: [
      ...['compile', 'DataBinder', 'route', 'onto', 'deny-list', 'validator', 'converter'],
      ...['oneOf', 'anyOf', 'intersectionOf', 'partialOf', 'normalizer', 'async rule'],
      ...['conversion to sequence', 'sequence asked for', 'class sequence', 'async class rule'],
    ],
    atLeast: 3,
  };
  await forRandomGraphs(plan, async (trial) => {
    const { shape, entry, lists } = trial;
    const inputOf = growingInput(shape, trial.choices);

    async function expectLinear(growth: string, payloadAt: (scale: number) => Payload) {
      // The first request also plans and generates code.
      await trial.bind(payloadAt(1));
      const counts: number[] = [];
      for (const scale of SCALES) {
        const payload = payloadAt(scale);
        let factor = FACTOR.valid;
        const steps = await stepsOf(async () => {
          if ((await trial.bind(payload)).errors.length > 0) factor = FACTOR.refused;
        });
        // Over two doublings, a pass that only larger inputs get does not look like growth.
        const most = factor ** 2 * (counts.at(-2) ?? counts[0] ?? Infinity);
        counts.push(steps);
        expect(steps, `steps with twice the ${growth}: ${counts}`).toBeLessThanOrEqual(most);
      }
    }

    for (const [growth, sizeAt] of Object.entries(GROWTHS))
      await expectLinear(growth, (scale) => ({ json: inputOf(sizeAt(scale)) }));
    const value = entry === 'DataBinder' ? 'text' : trial.choices.pick(['text', new Upload('x')]);
    await expectLinear('depth of a key', (scale) => formOf(inputOf(GROWTHS.depth!(scale)), value));

    const bound = await trial.bind({ json: inputOf({ depth: 1, width: 1, keyLength: 1 }) });
    const filled = positionsIn(bound.value, shape).filter((one) => one.value !== undefined);
    trial.count(entry, ...lists.spellings, ...filled.flatMap(featuresAt));
  });
});
