import { undeclaredKey } from '../src/paths/path-keys';
import type { Root } from '../src/paths/root';
import { reportAt } from '../src/read/binding-errors';
import { Run } from '../src/run/run';
import type { Refusal } from './sources/refusal';

/** A run whose one error is that its input could not be read. */
export function refusedRun(root: Root, { wording, field, params }: Refusal): Run {
  const run = new Run(root);
  const top = run.cursor.pathAt(0);
  reportAt(run, field ? top.child(undeclaredKey(field)) : top, wording, undefined);
  for (const { detail } of params ? run.errors.all : []) Object.assign(detail, { params });
  run.stopped = true;
  return run;
}
