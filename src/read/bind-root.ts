import type { ValueType } from '../declare/value-type';
import type { Input } from '../run/input';
import type { Run } from '../run/run';
import { reportMismatch, reportRefusal, whyUnbound } from './binding-errors';
import { FieldFilter } from './field-filter';
import { type BindingSettings, ReadPlanner } from './read-planner';
import { isValue } from './reader';

/** Binds an input, to a new object or onto the run's target, and leaves the result in the run. */
export type Bind = (input: Input, run: Run) => void;

/** Plans how input is bound to a type. Throws for a declaration that cannot be bound. */
export function planBinding(type: ValueType, settings: BindingSettings): Bind {
  const reader = new ReadPlanner(settings, type).readerFor(
    type,
    FieldFilter.of(settings.lists),
    '',
  );
  const { read, readInto } = reader;
  const { into } = settings;
  return (input, run) => {
    run.input = input;
    const { value, refusal } = input;
    if (refusal) return reportRefusal(run, refusal);
    const { target } = run;
    const bound = into
      ? into.root(reader, value, run)
      : target && readInto
        ? readInto(value, target, run, 0)
        : read(value, run, 0);
    if (isValue(bound)) {
      run.target = bound;
    } else if (!whyUnbound(bound, reader, value, run, 0).failed) {
      if (type.nullable && value !== undefined) run.target = null;
      else reportMismatch(reader, value, run, 0);
    }
  };
}
