import { memberOfShape } from '../declare/shapes';
import { classesOf } from '../declare/value-type';
import type { Class } from '../reflection/classes';
import { isPlainObject, setOwn } from '../reflection/properties';
import type { Input } from '../run/input';
import { formInput } from './form-input';
import { keysOf } from './form-keys';
import { type FormConfig, FormPosition } from './form-position';
import { childOf, FormTree, splitKey } from './form-tree';

const wireNames = new WeakMap<Class, { list: readonly string[]; set: ReadonlySet<string> }>();

function hasFlatKey(input: object, owner: Class): boolean {
  let names = wireNames.get(owner);
  if (!names) {
    const list = keysOf(owner).map(({ name }) => name);
    wireNames.set(owner, (names = { list, set: new Set(list) }));
  }
  const { list, set } = names;
  // Most keys are names of fields, and looking one up is faster than searching it. A key that
  // comes in its declared order needs not even that.
  let index = 0;
  for (const key in input) {
    if (key !== list[index++] && !set.has(key) && /[.[]/.test(key)) return true;
  }
  return false;
}

/** Nests an object's flat keys, such as `address.city`. Its other fields are left as they are. */
export function flatKeysInput(input: unknown, config: FormConfig): Input {
  const { settings } = config;
  const member = config.type.kind === 'anyOf' ? memberOfShape(config.type, 'object') : undefined;
  const type = member ?? config.type;
  if (!isPlainObject(input) || (type.kind !== 'object' && type.kind !== 'oneOf'))
    return { value: input };
  if (!hasFlatKey(input, classesOf(type)[0] ?? Object)) return { value: input };
  const sent = Object.entries(input).filter(([, value]) => value !== undefined);
  const names = new Set(
    classesOf(type)
      .flatMap(keysOf)
      .map(({ name }) => name),
  );
  const fieldOf = (key: string): string => (names.has(key) ? key : (splitKey(key, 2)[0] ?? key));
  const nested = new Set(
    sent.flatMap(([key]) => (!names.has(key) && names.has(fieldOf(key)) ? [fieldOf(key)] : [])),
  );
  if (nested.size === 0) return { value: input };
  const tree = new FormTree(settings.limits.depth);
  const value = {};
  for (const [key, entry] of sent) {
    // The tag says which class's fields the keys belong to.
    if (type.kind === 'oneOf' && key === type.tag) childOf(tree.root, key).values.push(entry);
    else if (nested.has(fieldOf(key))) tree.add(key, entry);
    else setOwn(value, key, entry);
  }
  const shaped = formInput(tree, FormPosition.root(config), 'object');
  return { ...shaped, value: { ...value, ...(shaped.value as object) } };
}
