import type { Class } from '../reflection/classes';
import { adaptedFieldsOf } from './adapted-fields';
import { modelOf } from './class-model';
import type { FieldModel } from './field-model';

/** The fields that a path may name: those of the class's model, and those of an adapter. */
export function allFieldsOf(type: Class): FieldModel[] {
  return [...modelOf(type).fields.values(), ...adaptedFieldsOf(type)];
}
