import type { FieldPath } from '../paths/field-path';
import type { GroupOrder, GroupSet } from '../rules/group-order';
import { AsyncQueue, type Task } from '../run/async-queue';
import type { Run } from '../run/run';
import { Visits } from '../run/visits';
import { noteSkippedPass } from '../run/waiting';
import type { Check } from './object-check';

function runSteps(
  steps: readonly Check[],
  first: number,
  value: object,
  run: Run,
  depth: number,
): void {
  for (let index = first; index < steps.length; index++) {
    if (index > 0) run.errorFilter?.nextStep();
    const { failures } = run;
    const tasks = AsyncQueue.tasksOf(run, steps[index] as Check, value, depth);
    noteSkippedPass(run);
    // A value that failed to bind has not passed this step's rules: they never saw it.
    const failed =
      run.failures > failures ||
      (run.errorCount > 0 && run.errors.hasWithin(run.cursor.pathAt(depth), 'binding'));
    if (tasks && (failed || index === steps.length - 1)) {
      for (const task of tasks) AsyncQueue.of(run).add(task);
    } else if (tasks) {
      const path = run.cursor.pathAt(depth);
      AsyncQueue.of(run).add(new LaterSteps(steps, index + 1, value, run, path, tasks));
    }
    if (tasks || failed) return;
  }
}

/** The async rules of one step, and the steps that follow if those pass. */
class LaterSteps {
  readonly #visit: Visits['current'];
  readonly #tasks: readonly Task[];

  constructor(
    readonly steps: readonly Check[],
    readonly next: number,
    readonly value: object,
    readonly run: Run,
    readonly path: FieldPath,
    tasks: readonly Task[],
  ) {
    this.#visit = run.visits?.current;
    // A list that has grown by `push` has room for sixteen more, and each element has such a list.
    this.#tasks = tasks.slice();
  }

  async start(): Promise<void> {
    const { run } = this;
    const { failures } = run;
    await AsyncQueue.of(run).runTasks(this.#tasks);
    if (run.failures > failures) return;
    (run.visits ??= new Visits()).current = this.#visit;
    runSteps(this.steps, this.next, this.value, run, run.cursor.moveTo(this.path));
  }
}

/** Runs checks in order, up to the first that finds an error. Async rules count for their step. */
export function sequenceCheck(steps: readonly Check[]): Check {
  return (value, run, depth) => runSteps(steps, 0, value, run, depth);
}

/** Runs all of the checks. */
export function combinedCheck(checks: readonly Check[]): Check {
  if (checks.length === 1) return checks[0] as Check;
  return (value, run, depth) => {
    for (const check of checks) check(value, run, depth);
    noteSkippedPass(run);
  };
}

/** How a check of a value ended, unless it passed at once. */
interface Outcome {
  readonly path: FieldPath;
  readonly failed: boolean;
  /** Runs the check's async rules the first time, and each time counts a failure if they failed. */
  readonly finish: Task | undefined;
}

function finisherOf(tasks: readonly Task[], run: Run): Task {
  let hasStarted = false;
  let failed = false;
  return async () => {
    if (failed) run.failures++;
    if (hasStarted) return;
    hasStarted = true;
    const { failures } = run;
    await AsyncQueue.of(run).runTasks(tasks);
    failed = run.failures > failures;
  };
}

/**
 * Runs a check once for each value, and repeats only its verdict. If a recursive field converts
 * `Default` to `[Default, Strict]`, where `Strict` extends `Default`, each level would otherwise
 * check the next one twice.
 */
export function onceCheck(check: Check): Check {
  const outcomesByWalk = new WeakMap<Visits, Map<object, Outcome | 'passed'>>();
  return (value, run, depth) => {
    const visits = (run.visits ??= new Visits());
    let outcomes = outcomesByWalk.get(visits);
    if (!outcomes) outcomesByWalk.set(visits, (outcomes = new Map()));
    const known = outcomes.get(value);
    if (known === 'passed') return;
    // An object that two fields share has its errors reported under both.
    if (known?.path.depth === depth && run.cursor.pathAt(depth).isWithin(known.path)) {
      if (known.failed) run.failures++;
      if (known.finish) AsyncQueue.of(run).add(known.finish);
      return;
    }
    const { failures } = run;
    const tasks = AsyncQueue.tasksOf(run, check, value, depth);
    const failed = run.failures > failures;
    const finish = tasks && finisherOf(tasks.slice(), run);
    if (finish) AsyncQueue.of(run).add(finish);
    outcomes.set(
      value,
      failed || finish ? { path: run.cursor.pathAt(depth), failed, finish } : 'passed',
    );
  };
}

/** Checks the groups that go together, and then each sequence. */
export function inOrder(
  order: GroupOrder,
  plan: (groupSet: GroupSet) => Check | undefined,
): Check | undefined {
  const checks = order.together.size > 0 ? [plan(order.together)] : [];
  for (const sequence of order.sequences) {
    const steps = sequence.map(plan).filter((step) => step !== undefined);
    if (steps.length > 0) checks.push(sequenceCheck(steps));
  }
  const planned = checks.filter((check) => check !== undefined);
  return planned.length > 0 ? combinedCheck(planned) : undefined;
}
