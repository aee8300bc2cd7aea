import { foreignPropertiesOf } from '../declare/adapted-fields';
import { modelOf } from '../declare/class-model';
import type { FieldModel } from '../declare/field-model';
import { warnOnce } from '../diagnostics/warnings';
import { bindableFields } from '../read/bindable';
import type { Class } from '../reflection/classes';

/**
 * The fields that `serialize` writes: those that can be bound, and the getters that `@Field` gives
 * a type. A getter with only constraints, such as `@AssertTrue()`, is a rule and not data.
 */
export function writtenFields(type: Class): FieldModel[] {
  const bindable = new Set(bindableFields(type));
  const { fields, leftOut, ignored } = modelOf(type);
  const lost = foreignPropertiesOf(type).filter(
    (one) => !fields.has(one) && !leftOut.has(one) && !ignored.has(one),
  );
  if (lost.length > 0) {
    const what = `A response leaves out ${[...new Set(lost)].join(', ')} of ${type.name}`;
    warnOnce(type, `${what}, which only class-validator declares. Add @Field to each.`);
  }
  return [...fields.values()].flatMap((field) => {
    if (bindable.has(field)) return [field];
    // `pickOf` keeps the rules of a getter that it leaves out, but its value must stay private.
    return field.explicitType && !leftOut.has(field.property) ? [{ ...field, computed: true }] : [];
  });
}

/**
 * A new instance, which holds the class's defaults. A class that is only written may have a
 * constructor that needs arguments. It then has no defaults.
 */
export function instanceWithDefaults(type: Class): Record<string, unknown> {
  try {
    return new (type as new () => Record<string, unknown>)();
  } catch {
    return Object.create(type.prototype as object) as Record<string, unknown>;
  }
}
