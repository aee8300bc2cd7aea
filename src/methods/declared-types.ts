import type { FieldModel } from '../model/field-model';
import type { FieldPath } from '../paths/field-path';
import { mismatchOf, NOT_NULL, reportAt, REQUIRED } from '../read/binding-errors';
import type { Run } from '../run/run';
import { Unbound, UnboundValues } from '../run/unbound';
import { withFormat } from '../types/date-format';
import { classOfValue, entriesOf, isContainer, isOfType } from '../types/queries';
import { typeOfValue } from '../types/shapes';
import { isOfKind } from '../types/value-kinds';
import type { ValueType } from '../types/value-type';

const AS_GIVEN = { strict: true, trimStrings: false };

function hasType(type: ValueType, value: unknown): boolean {
  if (isContainer(type)) return isOfKind([type.kind], value);
  if (type.kind === 'oneOf') return classOfValue(type, value) !== undefined;
  if (!isOfType(type, value)) return false;
  // A BigDecimal or a LocalDate is held as a string, and not every string is one.
  const read = typeof value === 'string' ? type.def.single?.reader(AS_GIVEN) : undefined;
  return !read || read(value) !== undefined;
}

/** Reports each value of another type. Gives `false` if the constraints cannot walk the value. */
function checkType(declared: ValueType, value: unknown, path: FieldPath, run: Run): boolean {
  const type = typeOfValue(declared, value);
  if (value === undefined || value === null) {
    if (!type.nullable && type.kind !== 'unknown') reportAt(run, path, NOT_NULL, value, true);
    return true;
  }
  if (!hasType(type, value)) {
    reportAt(run, path, mismatchOf(withFormat(type, undefined)), value, true);
    return type.kind !== 'oneOf' && type.kind !== 'anyOf';
  }
  let canWalk = true;
  if (isContainer(type)) {
    for (const [key, element] of entriesOf(value)) {
      if (!run.stopped && !checkType(type.element, element, path.child(key), run)) canWalk = false;
    }
  }
  return canWalk;
}

/**
 * Checks what `@Field` says about a method's arguments or result, which nothing has bound. If a
 * constraint on the same value fails too, its error takes the place of this one.
 */
export function checkDeclaredTypes(
  fields: readonly FieldModel[],
  values: Record<string, unknown>,
  method: FieldPath,
  run: Run,
): void {
  for (const field of fields) {
    const { property, type, required, explicitType } = field;
    const [value, path] = [values[property], method.child(field)];
    if (value === undefined || value === null) {
      if (required && (value === undefined || !type.nullable))
        reportAt(run, path, REQUIRED, value, true);
    } else if (explicitType && !checkType(type, value, path, run)) {
      UnboundValues.of(run).addField(values, property, Unbound.FAILED);
    }
  }
}
