import { reportAt } from '../src/bind/binding-errors';
import { strayKey, type Subject } from '../src/errors/place';
import { Run } from '../src/errors/run';
import type { Refusal } from './input/refusal';

/** A run whose one error is that its input could not be read. */
export function refusedRun(subject: Subject, { wording, field }: Refusal): Run {
  const run = new Run(subject);
  const root = run.placeAt(0);
  reportAt(run, field ? root.child(strayKey(field)) : root, wording, undefined);
  run.stopped = true;
  return run;
}
