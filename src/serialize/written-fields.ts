import type { ClassModel } from '../model/class-model';
import { type FieldModel, isDecorated } from '../model/field-model';
import { foreignPropertiesOf } from '../model/foreign-rules';
import { changedView, type ModelView } from '../model/model-view';
import { bindableFields } from '../read/bindable';
import type { Extension, WrittenField } from '../read/extension';
import type { Class } from '../reflection/classes';
import { hasOnlySetter } from '../reflection/properties';
import { tryCreate } from '../values/copy';

/** Whether a class declares no fields in any library, as `URL` does, and so needs a `toJSON`. */
export function isOpaque(type: Class, extension: Extension | undefined): boolean {
  return !isDecorated(type) && !extension?.handles(type) && foreignPropertiesOf(type).length === 0;
}

/** The message for a class that is opaque and has no `toJSON`. */
export function lacksFields({ name }: Class): string {
  return `${name} has no declared fields and no toJSON. Add @Field to each field, or for class-transformer's decorators, set the option adapter`;
}

function ownFields(type: Class, model: ClassModel): FieldModel[] {
  const bindable = new Set(bindableFields(type, model));
  const { fields, leftOut } = model;
  return [...fields.values()].flatMap((field) => {
    // A setter without a getter takes a value, such as a password, that is not to be read back.
    if (field.closedBy || hasOnlySetter(type.prototype as object, field.property)) return [];
    if (bindable.has(field)) return [field];
    // `pickOf` keeps the rules of a getter that it leaves out, but its value must stay private.
    return field.explicitType && !leftOut.has(field.property) ? [{ ...field, computed: true }] : [];
  });
}

/**
 * The fields that `serialize` writes: those that can be bound and read, and the getters that `@Field`
 * gives a type. A getter with only constraints, such as `@AssertTrue()`, is a rule and not data.
 */
function writtenFields(
  type: Class,
  model: ClassModel,
  extension: Extension | undefined,
): WrittenField[] {
  if (extension?.handles(type)) return extension.writtenFields(type, ownFields(type, model));
  const { fields, leftOut, ignored } = model;
  const lost = foreignPropertiesOf(type).filter(
    (one) => !fields.has(one) && !leftOut.has(one) && !ignored.has(one),
  );
  if (lost.length === 0) return ownFields(type, model);
  throw new TypeError(
    `Only class-validator declares ${[...new Set(lost)].join(', ')} of ${type.name}. ` +
      'Give serialize and toOpenApi the option adapter, or add @Field to each.',
  );
}

/** The view in which a class has just the fields that are written. Each is a {@link WrittenField}. */
export function writtenView(base: ModelView, extension: Extension | undefined): ModelView {
  // Asked first, since the extension tells the base view about its fields when it meets a class.
  const met: ModelView = (owner, tag) => {
    extension?.handles(owner);
    return base(owner, tag);
  };
  return changedView(met, (model, owner, tag) => {
    for (const { writeOnly, wireName, property } of model.fields.values()) {
      if (!writeOnly || wireName !== tag) continue;
      throw new TypeError(
        `${owner.name}.${property}: it is the tag of a oneOf, so it has to be written. Take writeOnly away.`,
      );
    }
    const fields = writtenFields(owner, model, extension);
    return { ...model, fields: new Map(fields.map((field) => [field.property, field])) };
  });
}

/**
 * A new instance, which holds the class's defaults. A class that is only written may have a
 * constructor that needs arguments. It then has no defaults.
 */
export function instanceWithDefaults(type: Class): Record<string, unknown> {
  return tryCreate(type) ?? (Object.create(type.prototype as object) as Record<string, unknown>);
}
