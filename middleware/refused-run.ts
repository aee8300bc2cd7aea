import { undeclaredKey } from '../src/paths/path-keys';
import { reportAt } from '../src/read/binding-errors';
import type { Run } from '../src/run/run';
import type { Refusal } from './sources/refusal';

/** Gives a new run its one error: that its input could not be read. */
export function refusedRun(run: Run, { wording, field, params }: Refusal): Run {
  const top = run.cursor.pathAt(0);
  reportAt(run, field ? top.child(undeclaredKey(field)) : top, wording, undefined);
  for (const { detail } of params ? run.errors.all : []) Object.assign(detail, { params });
  run.stopped = true;
  return run;
}
