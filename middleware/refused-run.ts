import { reportAt } from '../src/bind/binding-errors';
import { UNKNOWN } from '../src/declare/value-type';
import type { Subject } from '../src/errors/place';
import { Run } from '../src/errors/run';
import type { Refusal } from './input/refusal';

/** A run whose one error is that its input could not be read. */
export function refusedRun(subject: Subject, { wording, field }: Refusal): Run {
  const run = new Run(subject);
  const root = run.placeAt(0);
  const key = field && {
    property: field,
    wireName: field,
    type: UNKNOWN,
    order: Infinity,
    stray: true,
  };
  reportAt(run, key ? root.child(key) : root, wording, undefined);
  run.stopped = true;
  return run;
}
