import { LabelList, type MessageSourceResolvable, type Wording } from '../messages/resolvable';
import type { Attributes } from '../model/constraint';
import { FieldPath } from '../paths/field-path';
import { classesOf, isContainer, tagOf } from '../types/queries';

/** The objects whose fields a constraint at `path` can name: its own value, and the one around it. */
function objectsAt(path: FieldPath): FieldPath[] {
  const keysToOwner = path.keys.findLastIndex((key) => typeof key === 'object');
  if (keysToOwner === -1) return [path];
  const root = FieldPath.of(path.root);
  return [path, path.keys.slice(0, keysToOwner).reduce((parent, key) => parent.child(key), root)];
}

function labelOf(name: unknown, objects: FieldPath[]): MessageSourceResolvable | undefined {
  if (typeof name !== 'string') return undefined;
  for (const object of objects) {
    for (const type of isContainer(object.type) ? [] : classesOf(object.type)) {
      const field = object.root.view(type, tagOf(object.type)).fields.get(name);
      if (field) return object.child(field).label;
    }
  }
  return undefined;
}

function labelsOf(value: unknown, objects: FieldPath[]): unknown {
  if (!Array.isArray(value)) return labelOf(value, objects);
  const labels = value.flatMap((name) => labelOf(name, objects) ?? []);
  return labels.length > 0 && labels.length === value.length ? new LabelList(labels) : undefined;
}

function createWording(wording: Wording, attributes: Attributes, path: FieldPath): Wording {
  const objects = objectsAt(path);
  const labels: Record<string, unknown> = {};
  // An error's arguments are its own label, and then the attributes in alphabetical order.
  for (const [index, name] of Object.keys(attributes).sort().entries()) {
    // i18next reads `context` to choose a variant of the message.
    const label = name === 'context' ? undefined : labelsOf(attributes[name], objects);
    if (label) labels[name] = labels[index + 1] = label;
  }
  if (Object.keys(labels).length === 0) return wording;
  return { ...wording, values: { ...wording.values, ...labels } };
}

/** Gives a constraint's wording at a path, with a label for each attribute that names a field. */
export function wordingsByPath(
  wording: Wording,
  attributes: Attributes,
): (path: FieldPath) => Wording {
  const values = Object.values(attributes).flat();
  if (!values.some((value) => typeof value === 'string')) return () => wording;
  const cache = new WeakMap<FieldPath, Wording>();
  return (path) => {
    let labelled = cache.get(path);
    if (!labelled) cache.set(path, (labelled = createWording(wording, attributes, path)));
    return labelled;
  };
}
