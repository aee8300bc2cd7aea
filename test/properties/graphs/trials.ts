import { inspect } from 'node:util';
import fc from 'fast-check';
import { expect } from 'vitest';
import { captureWarnings } from '../../support/results';
import { type Bind, type Payload, type Setup, startBinders } from './binders';
import { Choices } from './choices';
import { describeShape, featuresOf } from './describe';
import { FormWriter } from './form-spellings';
import { allFieldsOf, partsOf, type Shape, takesFiles } from './model';
import { type Odds, USUAL_ODDS } from './odds';
import { type Age, ownValue } from './own-values';
import { randomGraph } from './random-graph';
import { InputMaker } from './random-input';
import { NO_LISTS, randomLists } from './random-lists';
import type { Position } from './walk';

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
  readonly choices: Choices;
  readonly bind: Bind;
  /** Binds with the same set-up, but on plain loops if `bind` has generated code, and the reverse. */
  readonly bindOtherwise: Bind;
  readonly sample: (maxFaults: number) => Sample;
  /** Notes that these cases were reached. */
  readonly count: (...cases: readonly string[]) => void;
}

export interface Plan {
  readonly runs: number;
  readonly odds?: Partial<Odds>;
  readonly graph?: (choices: Choices, odds: Odds) => Shape;
  readonly entries?: readonly Setup['entry'][];
  /** Limits the field lists to deny-lists of such positions. */
  readonly denied?: (position: Position) => boolean;
  /** Without it, a stored object is valid. */
  readonly age?: Age;
  readonly limits?: Setup['options']['limits'];
  /** The cases that must each be counted `atLeast` times, or the property would show little. */
  readonly reaches: readonly string[];
  readonly atLeast: number;
}

const USUAL_ENTRIES = ['compile', 'compile', 'DataBinder', 'route', 'onto', 'onto'] as const;

function sampleOf({ shape, entry, converted }: Setup, choices: Choices, maxFaults: number): Sample {
  const isForm = shape.kind !== 'list' && choices.chance(55);
  const isMultipart = isForm && entry !== 'DataBinder' && choices.chance(35);
  const omissions = entry === 'onto' ? 40 : 15;
  const maker = new InputMaker(choices, { maxFaults, omissions, hasFiles: isMultipart });
  const json = maker.value(shape);
  const { faults } = maker;
  if (!isForm) return { json, payload: { json }, isExact: true, faults, spellings: ['JSON'] };
  const writer = new FormWriter(choices);
  writer.write(json, shape);
  if (faults.length < maxFaults && choices.chance(40)) writer.damage();
  const { entries } = writer;
  // A converter gets JSON in a form as text, and a list of one as a single value.
  const isExact = writer.isExact && converted.every(({ kind }) => kind === 'scalar');
  const spellings = [isMultipart ? 'multipart' : 'urlencoded', ...writer.spellings];
  return { json, payload: { entries, isMultipart }, isExact, faults, spellings };
}

function convertibleIn(shape: Shape) {
  return allFieldsOf(shape)
    .flatMap((field) => partsOf(field.shape))
    .filter((part) => !takesFiles(part) && ['scalar', 'map', 'object'].includes(part.kind))
    .map((part) => ({ ...part, nullable: false }));
}

function randomSetup(plan: Plan, choices: Choices): Setup {
  const odds = { ...USUAL_ODDS, ...plan.odds };
  const shape = (plan.graph ?? randomGraph)(choices, odds);
  const picked = choices.pick(plan.entries ?? USUAL_ENTRIES);
  const entry = picked === 'onto' && shape.kind === 'list' ? 'route' : picked;
  const isShared = entry === 'route' || entry === 'onto';
  const convertible = convertibleIn(shape);
  return {
    entry,
    shape,
    lists: choices.chance(odds.lists)
      ? randomLists(shape, choices, isShared, plan.denied)
      : NO_LISTS,
    options: {
      codegen: choices.chance(60),
      emptyAsNull: choices.chance(20),
      unknownFields: choices.pick(['ignore', 'reject-misspelled', 'ignore', 'reject']),
      ...(odds.naming > 0 && { naming: 'snake_case' }),
      ...(plan.limits && { limits: plan.limits }),
    },
    groups: choices.chance(odds.groups) ? choices.pick(['Strict', 'sequence']) : 'Default',
    converted:
      convertible.length > 0 && choices.chance(odds.converter) ? [choices.pick(convertible)] : [],
    hasValidator: choices.chance(odds.validator),
    stored: entry === 'onto' ? ownValue(shape, choices, plan.age) : undefined,
  };
}

/** A set-up in words, for the report of a failure: fast-check can show only the numbers it drew. */
function describeSetup({ shape, lists, converted, ...rest }: Setup, last: Payload | undefined) {
  const given = {
    ...rest,
    lists: [...lists.spellings, ...lists.patterns],
    converted: converted.map((one) => describeShape(one)),
    last,
  };
  const options = { depth: 12, breakLength: 200, maxArrayLength: 40, maxStringLength: 200 };
  return `${describeShape(shape)}\n${inspect(given, options).slice(0, 6000)}`;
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
    const setup = randomSetup(plan, choices);
    const { options } = setup;
    let last: Payload | undefined;
    const lazily = (codegen: boolean): Bind => {
      let bind: Bind | undefined;
      return (payload) =>
        (bind ??= binderFor({ ...setup, options: { ...options, codegen } }))((last = payload));
    };
    try {
      await property({
        ...setup,
        choices,
        bind: lazily(options.codegen === true),
        bindOtherwise: lazily(!options.codegen),
        sample: (maxFaults) => sampleOf(setup, choices, maxFaults),
        count: (...cases) => count(...cases, ...featuresOf(setup)),
      });
    } catch (error) {
      (error as Error).message += `\n${describeSetup(setup, last)}`;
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
