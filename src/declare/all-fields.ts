import type { Class } from '../reflection/classes';
import { externalFieldsOf } from './external-fields';
import { modelOf } from './class-model';
import { type FieldModel, isDecorated } from './field-model';

/** The fields that a path may name: those of the class's model, and those of an extension. */
export function allFieldsOf(type: Class): FieldModel[] {
  return [...modelOf(type).fields.values(), ...externalFieldsOf(type)];
}

/** Whether the class is a DTO, by this library's decorators or by an extension. */
export function isDtoClass(type: Class): boolean {
  return isDecorated(type) || externalFieldsOf(type).length > 0;
}
