import { warnOnce } from '../diagnostics/warnings';
import { type ClassModel, modelOf } from '../model/class-model';
import { type FieldModel, isDecorated } from '../model/field-model';
import { foreignPropertiesOf, warnOfEmptyMappedType } from '../model/foreign-rules';
import { assertDistinctNames } from '../model/verify-field';
import { type Class, findDescriptor } from '../reflection/classes';
import { tryGet } from '../reflection/properties';
import { innermostType } from '../types/queries';

/** The fields of a class that take input. Throws for a declaration that cannot be bound. */
export function bindableFields(type: Class, model: ClassModel = modelOf(type)): FieldModel[] {
  const fields = [...model.fields.values()].filter(({ property }) => {
    // A subclass may turn a field into a getter without decorating it again.
    const accessor = findDescriptor(type, property);
    return !accessor?.get || accessor.set !== undefined;
  });
  for (const { property, type: fieldType } of fields) {
    const fail = (reason: string): never => {
      throw new TypeError(`${type.name}.${property}: ${reason}`);
    };
    if (innermostType(fieldType).kind === 'unknown') {
      fail(
        fieldType.kind === 'list'
          ? 'the type of its elements is unknown. Add @Field([String]), @Field([Dto]) or the like.'
          : 'its type is unknown. Add @Field(String), @Field([Dto]), @Field(() => Dto) or the like.',
      );
    }
    if (property === '__proto__' || property === 'constructor') {
      fail(`this property cannot be bound. Rename it, and keep { name: '${property}' } in @Field.`);
    }
  }
  assertDistinctNames(type, fields);
  return fields;
}

/** Warns of properties that look like fields, but would be neither bound nor checked. */
export function warnOfUndeclared(type: Class, sample: object): void {
  warnOfEmptyMappedType(type);
  const { fields, ignored } = modelOf(type);
  const others = foreignPropertiesOf(type);
  const properties = Object.keys(sample).filter(
    (key) => !fields.has(key) && !ignored.has(key) && !others.includes(key),
  );
  if (!isDecorated(type)) {
    if (others.length > 0) return;
    warnOnce(type, `${type.name} declares no fields, so nothing is bound. Add @Field to each.`);
    return;
  }
  for (const property of properties) {
    const message = `${type.name}.${property} has no decorator, so it is neither bound nor checked.`;
    warnOnce(type, `${message} Add @Field, or @Ignore() if that is meant.`);
  }
}

/** Whether a field of an instance holds something, as it does before binding if it has a default. */
export function hasValue(instance: object, property: string): boolean {
  const value = tryGet(instance, property);
  // A field called `valueOf` that was never set inherits a method.
  return value !== undefined && typeof value !== 'function';
}

/** An instance with the class's defaults. */
export function sampleOf(type: Class): Record<string, unknown> {
  try {
    return new (type as new () => Record<string, unknown>)();
  } catch (cause) {
    throw new TypeError(
      `${type.name} cannot be bound: its constructor must work without arguments.`,
      {
        cause,
      },
    );
  }
}
