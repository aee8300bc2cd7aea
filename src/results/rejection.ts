import { warnOnce } from '../diagnostics/warnings';
import type { Arguments } from '../errors/errors';
import { createError } from '../errors/object-error';
import { sentTestOf } from '../errors/sent-values';
import type { Wording } from '../messages/resolvable';
import {
  assertFieldsExist,
  isInAbsentField,
  isInLeftOutField,
  stepsBetween,
  type ValueNode,
} from '../paths/value-node';
import type { Run } from '../run/run';

/** The state of one call to a validator. It is not shared, so async validators keep their nested paths. */
export interface ErrorsScope {
  /** The object that field paths start from, and that `reject` reports on. */
  readonly base: ValueNode;
  readonly nestedPath: string;
  /** Instances of derived classes, such as from `pickOf`. Errors on their left-out fields are dropped. */
  readonly derived?: readonly ValueNode[] | undefined;
  /** Set once the validator's call is over. */
  finished?: boolean;
}

/** What a validator reports: an error on `node`, whose path was followed from `start`. */
interface Rejection {
  readonly start: ValueNode;
  readonly node: ValueNode;
  readonly wording: Wording;
  readonly args: Arguments;
}

/** Adds a validator's error to a run. Throws if the validator has made a mistake in the call. */
export function reportRejection(
  run: Run,
  scope: ErrorsScope | undefined,
  { start, node, wording: given, args }: Rejection,
): void {
  const uncoded = given.code === '';
  if (typeof given.code !== 'string' || (uncoded && given.message === undefined)) {
    throw new TypeError(
      "An error needs a code or a default message, as in rejectValue('name', 'name.empty').",
    );
  }
  const isSent = sentTestOf(run);
  const wording = { ...given, code: uncoded ? 'invalid' : given.code, isSent };
  if (!Array.isArray(args ?? [])) {
    throw new TypeError(`The arguments of the error "${wording.code}" must be a list.`);
  }
  if (scope?.derived?.some((object) => isInLeftOutField(object, node))) return;
  if (scope && isInAbsentField(node)) return;
  assertFieldsExist(start, node);
  // An element that failed to bind has its error already, and no values that could be wrong.
  if (stepsBetween(start, node).some(({ value }) => run.unbound?.isPlaceholder(value))) return;
  if (scope?.finished) {
    const late = `The error "${wording.code}" was reported after its validator had finished`;
    warnOnce(run.root, `${late}, and may have been missed. Return or await the promise.`);
  }
  const detail = { path: node.path, origin: 'validator', wording, uncoded } as const;
  run.report(
    createError(detail, run.shown(node.path, node.value), args ?? undefined, wording.message),
  );
}
