import { isObject } from '../reflection/properties';
import type { Run } from '../run/run';
import { reportRefusal } from './binding-errors';
import type { ObjectReadPlan } from './object-reader';
import { isRecord, type Read } from './reader';

// Sizes are in slots of 8 bytes, of which a field takes one.
const SLOTS_OF_OBJECT_DEFAULT = 6;
// Each byte of input may take 8 slots: that is 24 for `{},` and 48 for `"a":1,`.
const PAID_BY_OBJECT = 24;
const PAID_BY_KEY = 48;
const MAX_UNPAID = 4_000_000;

const unpaidByRun = new WeakMap<Run, number>();

function slotsOf(fieldCount: number, sample: object): number {
  const own = Object.keys(sample);
  const objects = own.filter((key) =>
    isObject(Object.getOwnPropertyDescriptor(sample, key)?.value),
  );
  return Math.max(fieldCount, own.length) + objects.length * SLOTS_OF_OBJECT_DEFAULT;
}

/**
 * Refuses an input with too many nearly empty objects of a wide class. For a class of 100 fields,
 * 1 MiB of `{},` would take 280 MB. The reader of a smaller class is returned as it is.
 */
export function withSparseLimit(read: Read, { fields, sample }: ObjectReadPlan): Read {
  const excess = sample ? slotsOf(fields.length, sample) - PAID_BY_OBJECT : 0;
  if (excess <= 0) return read;
  return (input, run, depth) => {
    const unpaid = isRecord(input) ? excess - Object.keys(input).length * PAID_BY_KEY : 0;
    if (unpaid <= 0) return read(input, run, depth);
    const total = (unpaidByRun.get(run) ?? 0) + unpaid;
    unpaidByRun.set(run, total);
    if (total <= MAX_UNPAID) return read(input, run, depth);
    reportRefusal(run, { code: 'bodyTooLarge' });
    return undefined;
  };
}
