import { inspect } from 'node:util';
import fc from 'fast-check';
import { expect } from 'vitest';
import { captureWarnings } from '../../support/results';
import { type Bind, type Payload, type Setup, startBinders } from './binders';
import { Choices } from './choices';
import { describeShape } from './describe';
import { FormWriter } from './form-spellings';
import { ownValue } from './own-values';
import { randomGraph } from './random-graph';
import { InputMaker } from './random-input';
import { NO_LISTS, randomLists } from './random-lists';

/** An input, as JSON and as it is sent. */
export interface Sample {
  readonly json: unknown;
  readonly payload: Payload;
  /** Whether the payload is sure to mean the same as the JSON. */
  readonly isExact: boolean;
  readonly faults: readonly string[];
  /** How it is sent. */
  readonly spellings: readonly string[];
}

/** One random graph, set up to be bound in one way. */
export interface Trial extends Setup {
  readonly bind: Bind;
  /** Binds with the same set-up, but on plain loops if `bind` has generated code, and the reverse. */
  readonly bindOtherwise: Bind;
  readonly sample: (maxFaults: number) => Sample;
  /** Notes that these cases were reached. */
  readonly count: (...cases: readonly string[]) => void;
}

interface Plan {
  readonly runs: number;
  /** How often in a hundred the binder has a field list. */
  readonly lists: number;
  /** The cases that must each be counted `atLeast` times, or the property would show little. */
  readonly reaches: readonly string[];
  readonly atLeast: number;
}

function sampleOf({ shape, entry }: Setup, choices: Choices, maxFaults: number): Sample {
  const maker = new InputMaker(choices, maxFaults, entry === 'onto' ? 40 : 15);
  const json = maker.value(shape);
  const { faults } = maker;
  if (shape.kind === 'list' || !choices.chance(55))
    return { json, payload: { json }, isExact: true, faults, spellings: ['JSON'] };
  const writer = new FormWriter(choices);
  writer.write(json, shape);
  if (faults.length < maxFaults && choices.chance(40)) writer.damage();
  const { entries, isExact } = writer;
  const isMultipart = entry !== 'DataBinder' && choices.chance(25);
  const spellings = [isMultipart ? 'multipart' : 'urlencoded', ...writer.spellings];
  return { json, payload: { entries, isMultipart }, isExact, faults, spellings };
}

/** Runs a property on random graphs. GRAPH_SEED and GRAPH_RUNS set a longer search. */
export async function forRandomGraphs(plan: Plan, property: (trial: Trial) => Promise<void>) {
  captureWarnings();
  const binderFor = await startBinders();
  const counts = new Map<string, number>();
  const count: Trial['count'] = (...cases) => {
    for (const name of new Set(cases)) counts.set(name, (counts.get(name) ?? 0) + 1);
  };
  const run = async (draw: fc.GeneratorValue) => {
    const choices = new Choices(draw);
    const shape = randomGraph(choices);
    const picked = choices.pick(['compile', 'compile', 'DataBinder', 'route', 'onto', 'onto']);
    const entry: Setup['entry'] = picked === 'onto' && shape.kind === 'list' ? 'route' : picked;
    const isShared = entry === 'route' || entry === 'onto';
    const lists = choices.chance(plan.lists) ? randomLists(shape, choices, isShared) : NO_LISTS;
    const options = {
      codegen: choices.chance(60),
      emptyAsNull: choices.chance(20),
      unknownFields: choices.pick(['ignore', 'reject-misspelled', 'ignore', 'reject']),
    };
    const stored = entry === 'onto' ? ownValue(shape, choices) : undefined;
    const setup = { entry, shape, lists, options, stored };
    let last: Payload | undefined;
    const lazily = (codegen: boolean): Bind => {
      let bind: Bind | undefined;
      return (payload) =>
        (bind ??= binderFor({ ...setup, options: { ...options, codegen } }))((last = payload));
    };
    try {
      await property({
        ...setup,
        bind: lazily(options.codegen),
        bindOtherwise: lazily(!options.codegen),
        sample: (maxFaults) => sampleOf(setup, choices, maxFaults),
        count,
      });
    } catch (error) {
      // fast-check can show only the numbers that were drawn.
      const given = inspect(
        { entry, options, lists: [...lists.spellings, ...lists.patterns], stored, last },
        { depth: null, breakLength: 200 },
      );
      (error as Error).message += `\n${describeShape(shape)}\n${given}`;
      throw error;
    }
  };
  const { GRAPH_SEED = 12, GRAPH_RUNS = plan.runs } = process.env;
  // Leaves the drawn numbers out of the report.
  const draws = fc.gen().map((draw) => ({ draw, [fc.toStringMethod]: () => 'see the cause' }));
  await fc.assert(
    fc.asyncProperty(draws, ({ draw }) => run(draw)),
    {
      seed: Number(GRAPH_SEED),
      numRuns: Number(GRAPH_RUNS), // Shrinking thousands of choices would take minutes.
      endOnFailure: true,
    },
  );
  const rare = plan.reaches
    .map((name) => [name, counts.get(name) ?? 0] as const)
    .filter(([, times]) => times < plan.atLeast);
  expect(rare, 'cases that the generator reaches too rarely').toEqual([]);
}
