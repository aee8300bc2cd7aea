import { sentTestOf } from '../errors/sent-values';
import { type Attributes, SiblingLabel } from '../model/constraint';
import type { Violation } from '../model/context';
import type { FieldModel } from '../model/field-model';
import {
  assertFieldsExist,
  follow,
  isInAbsentField,
  isInLeftOutField,
  type ValueNode,
} from '../paths/value-node';
import {
  messageKeyOf,
  plainAttributes,
  takesError,
  type ViolationReporter,
} from '../rules/violation-reporter';
import type { Run } from '../run/run';

/**
 * Whether an error is about a field that the object lacks by design. One that compares two fields of
 * a partial class stands if either was sent, or a PATCH could change one and not the other.
 */
function blamesMissingField(
  object: ValueNode,
  blamed: ValueNode,
  values: Attributes,
  isFromSource = false,
): boolean {
  const others = Object.values(values).flatMap((value) =>
    value instanceof SiblingLabel ? [follow(object, value.property)] : [],
  );
  const nodes = [blamed, ...others];
  const missing = nodes.filter(
    (node) => isInAbsentField(node) || (isFromSource && isInLeftOutField(object, node)),
  );
  // A field that is closed, or that the class does not have, cannot be sent to match the other.
  const cannotBeSent = ({ mistake, path }: ValueNode): boolean =>
    mistake !== undefined || (path.lastKey as Partial<FieldModel>).closedBy !== undefined;
  return missing.length === nodes.length || missing.some(cannotBeSent);
}

/** Reports an error that the constraint has added with `addViolation`. */
export function reportViolation(
  reporter: ViolationReporter,
  run: Run,
  checked: ValueNode,
  { field = '', message, params }: Violation,
): void {
  const start = { ...checked, setterValues: run.setterValues };
  const node = follow(start, field);
  // No limit counts the errors that are dropped, so they get no wording, which holds their path.
  if (
    blamesMissingField(
      start,
      node,
      { ...reporter.data.values, ...params },
      reporter.constraint.fromSource,
    )
  )
    return;
  assertFieldsExist(start, node);
  const usual = reporter.wordingFor(start.path, messageKeyOf(reporter.constraint, start.value));
  const values: Record<string, unknown> = { ...usual.values, ...params };
  for (const [name, value] of Object.entries(values)) {
    if (!(value instanceof SiblingLabel)) continue;
    const { path } = follow(start, value.property);
    // A field that failed to bind has its error already, and no value to compare with.
    if (run.errors.bindingErrorAt(path)) return;
    values[name] = path.label;
  }
  const wording = {
    ...usual,
    message: message ?? usual.message,
    declared: message === undefined,
    values,
    lasting: false,
    isSent: params && sentTestOf(run),
  };
  const shown = params
    ? plainAttributes({ ...reporter.data.params, ...params })
    : reporter.data.params;
  if (takesError(run, node.path, start.path, node.value))
    reporter.add(run, reporter.partsOf(node.path, wording, shown), start.path, node.value);
}
