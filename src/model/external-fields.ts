import type { Class } from '../reflection/classes';
import type { FieldModel } from './field-model';

/** What an extension knows about a class, beside this library's decorators. */
export interface ExternalModel {
  /**
   * The fields that the extension reads and checks itself. Paths and field lists can name them.
   * Nothing converts their values, so a value need not be of its field's type.
   */
  readonly fields: readonly FieldModel[];
  /** The properties, its own or not, that get what a form has sent whatever their types. */
  readonly readAsSent: ReadonlySet<string>;
}

const models = new WeakMap<Class, ExternalModel>();

/** Records what an extension has found on a class. */
export function defineExternalModel(type: Class, model: ExternalModel): void {
  models.set(type, model);
}

/** Whether an extension has found anything on the class. */
export function hasExternalModel(type: Class): boolean {
  return models.has(type);
}

/** The fields of a class that only an extension declares. */
export function externalFieldsOf(type: Class): readonly FieldModel[] {
  return models.get(type)?.fields ?? [];
}

/** Whether an extension wants a property's value as a form has sent it. */
export function isReadAsSent(type: Class, property: string): boolean {
  return models.get(type)?.readAsSent.has(property) ?? false;
}
