import { modelOf } from '../declare/class-model';
import { externalFormFieldsOf } from '../declare/external-fields';
import type { FieldModel } from '../declare/field-model';
import { type Class, findDescriptor } from '../reflection/classes';
import { splitKey } from './form-tree';

/** A field as flat keys name it. */
export interface FormKey {
  readonly field: FieldModel;
  /** The field's name in the input. */
  readonly name: string;
  /** The steps of that name: `page.size` has two. */
  readonly steps: readonly string[];
  /** Whether the field is bound, and its type says what to do with a file. */
  readonly isTyped: boolean;
  /** Whether the field's constraints see the very value that was read. */
  readonly isCheckedAsRead: boolean;
}

const keysByClass = new WeakMap<Class, readonly FormKey[]>();

function keyOf(owner: Class, field: FieldModel): FormKey {
  const name = field.wireName;
  const accessor = findDescriptor(owner, field.property);
  const isOwn = modelOf(owner).fields.has(field.property);
  return {
    field,
    name,
    steps: splitKey(name).filter(Boolean),
    // Another library's field takes no file itself, but a DTO that it names may.
    isTyped: isOwn ? !accessor?.get || accessor.set !== undefined : field.explicitType,
    isCheckedAsRead: isOwn && !accessor?.set && field.normalizers.length === 0,
  };
}

/**
 * A class's fields, longest name first: `page.size` is taken before `page` gets the rest. All that
 * reads flat keys gets its names from here.
 */
export function keysOf(owner: Class): readonly FormKey[] {
  let keys = keysByClass.get(owner);
  if (!keys) {
    keys = [...(externalFormFieldsOf(owner) ?? modelOf(owner).fields.values())]
      .map((field) => keyOf(owner, field))
      .sort((a, b) => b.name.length - a.name.length);
    keysByClass.set(owner, keys);
  }
  return keys;
}
