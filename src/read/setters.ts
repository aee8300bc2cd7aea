import type { Wording } from '../messages/resolvable';
import type { FieldModel } from '../model/field-model';
import { descriptorOf } from '../reflection/properties';
import type { Run } from '../run/run';
import { SetterValues } from '../run/setter-values';
import { Unbound, UnboundValues } from '../run/unbound';
import { reportAt } from './binding-errors';

const REFUSED_BY_SETTER: Wording = { code: 'methodInvocation' };

/** Whether assigning to the property runs code. */
export function hasSetter(object: object, property: string): boolean {
  return descriptorOf(object, property)?.set !== undefined;
}

/** Gives a converted value to a field's setter. `depth` is that of the target. */
export function callSetter(
  value: unknown,
  field: FieldModel,
  input: unknown,
  target: object,
  run: Run,
  depth: number,
): void {
  try {
    (target as Record<string, unknown>)[field.property] = value;
    SetterValues.of(run).set(target, field.property, value);
  } catch {
    // Throwing is how a setter refuses a value. Its message was not written for clients.
    reportAt(run, run.cursor.pathAt(depth).child(field), REFUSED_BY_SETTER, input);
    UnboundValues.of(run).addField(target, field.property, Unbound.FAILED);
  }
}
