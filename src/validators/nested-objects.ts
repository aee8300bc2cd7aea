import { allFieldsOf } from '../model/class-model';
import { externalFieldsOf } from '../model/external-fields';
import type { FieldModel } from '../model/field-model';
import { stepInto, type ValueNode } from '../paths/value-node';
import type { Class } from '../reflection/classes';
import type { Run } from '../run/run';
import { canHoldObjects, classOfValue, entriesOf, isContainer } from '../types/queries';
import { UNKNOWN } from '../types/unknown';
import { isOfKind } from '../types/value-kinds';

/** An object that a validator can be given. */
export interface FoundObject {
  readonly object: ValueNode;
  readonly type: Class;
}

/** Another library may take one object for a list, or the reverse. The value then tells its type. */
function fieldNode(holder: ValueNode, owner: Class, field: FieldModel): ValueNode {
  const node = stepInto(holder, field.property);
  if (!externalFieldsOf(owner).includes(field)) return node;
  const { value } = node;
  const isList = field.type.kind === 'list';
  const fits = Array.isArray(value) ? isList && !value.some(Array.isArray) : !isList;
  if (fits) return node;
  return { ...node, path: holder.path.child({ ...field, type: UNKNOWN, order: Infinity }) };
}

/**
 * The object at a node, or the elements of a list or a map there. With `deep`, also all nested
 * objects. Each is then listed once, because a cyclic graph has too many paths to list them all.
 */
export function objectsAt(start: ValueNode, run: Run, deep: boolean): FoundObject[] {
  const found: FoundObject[] = [];
  const visited = new Set<unknown>();
  const nestedFields = new Map<Class, FieldModel[]>();
  const nestedIn = (type: Class): FieldModel[] => {
    let fields = nestedFields.get(type);
    if (!fields) {
      fields = allFieldsOf(type, run.root.view(type)).filter(
        (field) => field.cascade && canHoldObjects(field.type),
      );
      nestedFields.set(type, fields);
    }
    return fields;
  };
  const visit = (node: ValueNode): void => {
    const { path, value } = node;
    if (typeof value !== 'object' || value === null || !canHoldObjects(path.type)) return;
    if (visited.has(value) || run.unbound?.isPlaceholder(value)) return;
    visited.add(value);
    const type = classOfValue(path.type, value);
    if (type) {
      found.push({ object: node, type });
      if (deep) for (const field of nestedIn(type)) visit(fieldNode(node, type, field));
    } else if (isContainer(path.type) || isOfKind(['list', 'map'], value)) {
      for (const [key, element] of entriesOf(value))
        visit({ path: path.child(key), value: element, setterValues: run.setterValues });
    }
    if (!deep) visited.delete(value);
  };
  visit(start);
  return found;
}
