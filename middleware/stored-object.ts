import type { Request } from 'express';
import { isRecord } from '../src/read/reader';
import { ResponseStatusException } from '../src/results/response-status-exception';
import type { Input } from '../src/run/input';
import type { Run } from '../src/run/run';
import { hasKeys, nameOfType } from '../src/types/queries';
import type { Incoming } from './request-state';
import type { PartPlan } from './route-plan';

/** Whether the input is a patch that is worth a lookup: it is not refused as a whole. */
export function needsStored(part: PartPlan, input: Input): boolean {
  return !input.refusal && (isRecord(input.value) || !hasKeys(part.plan.root.type));
}

/** The run of an earlier middleware whose result is in `req.params`. */
export function boundParamsRun({ request, state }: Incoming): Run | undefined {
  if (state.params?.bound !== request.params) return undefined;
  return state.runs.findLast(({ root }) => root.part === 'params');
}

/** Asks the route's `onto` for the stored object. Throws a 404 if there is none. */
export async function findStored(part: PartPlan, request: Request): Promise<unknown> {
  const stored: unknown = await part.bodyOptions.onto?.(request);
  if (stored === undefined || stored === null) throw new ResponseStatusException(404);
  if (hasKeys(part.plan.root.type) && (typeof stored !== 'object' || Array.isArray(stored))) {
    const found = Array.isArray(stored) ? 'a list' : `a ${typeof stored}`;
    throw new TypeError(
      `onto must give one stored ${nameOfType(part.plan.root.type)} or undefined, not ${found}.`,
    );
  }
  return stored;
}
