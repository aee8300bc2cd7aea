import { isPlainObject, setOwn } from '../reflection/properties';
import type { Input } from '../run/input';
import { tagOf } from '../types/queries';
import { type FormConfig, formRootOf } from './form-fields';
import { formInput } from './form-input';
import { childOf, FormTree, splitKey } from './form-tree';

/** The names of the fields at a binder's root. */
interface Names {
  readonly list: readonly string[];
  readonly set: ReadonlySet<string>;
  readonly tag: string | undefined;
}

const wireNames = new WeakMap<FormConfig, Names>();

function namesOf(config: FormConfig): Names {
  const object = formRootOf(config).memberOf('object');
  const list = object?.fields.map(({ field }) => field.wireName) ?? [];
  const names = { list, set: new Set(list), tag: object && tagOf(object.type) };
  wireNames.set(config, names);
  return names;
}

function hasFlatKey(input: object, { list, set }: Names): boolean {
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
  if (!isPlainObject(input)) return { value: input };
  const known = wireNames.get(config) ?? namesOf(config);
  if (known.list.length === 0 || !hasFlatKey(input, known)) return { value: input };

  const sent = Object.entries(input).filter(([, value]) => value !== undefined);
  const names = known.set;
  const fieldOf = (key: string): string => (names.has(key) ? key : (splitKey(key, 2)[0] ?? key));
  const nested = new Set(
    sent.flatMap(([key]) => (!names.has(key) && names.has(fieldOf(key)) ? [fieldOf(key)] : [])),
  );
  if (nested.size === 0) return { value: input };
  const tree = new FormTree(config.settings.limits.depth);
  const value = {};
  for (const [key, entry] of sent) {
    // The tag says which class's fields the keys belong to.
    if (key === known.tag) childOf(tree.root, key).values.push(entry);
    else if (nested.has(fieldOf(key))) tree.add(key, entry);
    else setOwn(value, key, entry);
  }
  const shaped = formInput(tree, config, 'object');
  return { ...shaped, value: { ...value, ...(shaped.value as object) } };
}
