import { allFieldsOf } from '../declare/all-fields';
import { isOfKind } from '../declare/value-kinds';
import { canHoldObjects, classOfValue, entriesOf, isContainer } from '../declare/value-type';
import { stepInto, type ValueNode } from '../paths/value-node';
import type { Class } from '../reflection/classes';
import type { Run } from '../run/run';

/** An object that a validator can be given. */
export interface FoundObject {
  readonly object: ValueNode;
  readonly type: Class;
}

/**
 * The object at a node, or the elements of a list or a map there. With `deep`, also all nested
 * objects. Each is then listed once, because a cyclic graph has too many paths to list them all.
 */
export function objectsAt(start: ValueNode, run: Run, deep: boolean): FoundObject[] {
  const found: FoundObject[] = [];
  const visited = new Set<unknown>();
  const visit = (node: ValueNode): void => {
    const { path, value } = node;
    if (typeof value !== 'object' || value === null || !canHoldObjects(path.type)) return;
    if (visited.has(value) || run.unbound?.isPlaceholder(value)) return;
    visited.add(value);
    const type = classOfValue(path.type, value);
    if (type) {
      found.push({ object: node, type });
      for (const field of deep ? allFieldsOf(type) : []) {
        if (field.cascade) visit(stepInto(node, field.property));
      }
    } else if (isContainer(path.type) || isOfKind(['list', 'map'], value)) {
      for (const [key, element] of entriesOf(value))
        visit({ path: path.child(key), value: element, setterValues: run.setterValues });
    }
    if (!deep) visited.delete(value);
  };
  visit(start);
  return found;
}
