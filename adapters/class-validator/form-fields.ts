import {
  canHoldObjects,
  type Class,
  type FieldModel,
  holdsKind,
  isContainer,
  modelOf,
  UNKNOWN,
} from '../../src/extension-api';

const asSent = (field: FieldModel): FieldModel => ({ ...field, type: UNKNOWN });

/** A `@Transform` that makes a list of `a,b`, or an object, expects the text as it was sent. */
function expectsText({ type, separator }: FieldModel): boolean {
  return !separator && !holdsKind(type, 'file') && (isContainer(type) || canHoldObjects(type));
}

/**
 * The fields by which a form is read. One that has not moved gets its value as it was sent,
 * unless it names a DTO class.
 */
export function formFieldsOf(
  type: Class,
  unmoved: readonly FieldModel[],
  transformed: readonly FieldModel[],
): FieldModel[] {
  return [
    ...[...modelOf(type).fields.values()].map((field) =>
      transformed.includes(field) && expectsText(field) ? asSent(field) : field,
    ),
    ...unmoved.map((field) => (field.explicitType ? field : asSent(field))),
  ];
}
