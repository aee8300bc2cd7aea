import { idOf } from '../cache/ids';
import { explainAt } from '../diagnostics/declaration-errors';
import { allFieldsOf, type ClassModel, mapFields } from '../model/class-model';
import { externalFieldsOf } from '../model/external-fields';
import type { FieldModel } from '../model/field-model';
import { assertDistinctNames } from '../model/verify-field';
import type { Class } from '../reflection/classes';
import { isDeclaredAsync } from '../reflection/promises';

/** How a property's name becomes its wire name, where its field gives none. */
export type Naming = 'snake_case' | 'kebab-case' | ((property: string) => string);

// A word starts at a capital after a small letter or a digit, as in `userID`, or at the last capital
// of an acronym, as in `HTMLBody`. The plural `s` of `userIDsToAdd` starts none.
const WORD_START =
  /(?<=[\p{Ll}\p{N}])(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}(?!s(?!\p{Ll}))\p{Ll})|(?<=[^_])_(?=[^_])/gu;

/** Whether this is a value of the option `naming`. */
export function isNaming(value: unknown): value is Naming {
  if (typeof value === 'function') return !isDeclaredAsync(value);
  return value === 'snake_case' || value === 'kebab-case';
}

/** What the option `naming` may be, for an error. */
export const NAMINGS = "'snake_case', 'kebab-case' or a synchronous function";

/** A cache key that is the same for the same naming. */
export function keyOfNaming(naming: Naming | undefined): string {
  return `${typeof naming === 'function' ? idOf(naming) : naming}`;
}

function wireNameOf(property: string, naming: Naming): string {
  if (typeof naming === 'string')
    return property.replace(WORD_START, naming === 'snake_case' ? '_' : '-').toLowerCase();
  const name: unknown = naming(property);
  if (typeof name === 'string' && name !== '') return name;
  throw new TypeError('the naming function must return a string that is not empty.');
}

/** The model with the wire names that a naming gives. A `oneOf`'s tag is a wire name already. */
export function withNaming(
  model: ClassModel,
  naming: Naming,
  owner: Class,
  tag: string | undefined,
): ClassModel {
  const nameOf = ({ property, wireName, explicitName }: FieldModel): string =>
    explicitName || wireName === tag
      ? wireName
      : explainAt(`${owner.name}.${property}`, () => wireNameOf(property, naming));
  for (const field of externalFieldsOf(owner)) {
    if (field.computed || nameOf(field) === field.wireName) continue;
    throw new TypeError(
      `${owner.name}.${field.property}: naming does not reach a field that only another library ` +
        `declares. Add @Field, or @Expose({ name: '${nameOf(field)}' }).`,
    );
  }
  const renamed = mapFields(model, (field) => ({ ...field, wireName: nameOf(field) }));
  // A getter without a type is a rule, and is neither read nor written.
  assertDistinctNames(
    owner,
    allFieldsOf(owner, renamed).filter((one) => !one.computed || one.explicitType),
  );
  return renamed;
}
