import type { DataBinder } from 'express-databinder';
import type { Choices } from './choices';
import { type Position, positionsIn, type Step } from './walk';
import type { Shape } from './model';
import { ownValue } from './own-values';

const ANY = '*';

/** A binder's field lists, and what the manual says that they block. */
export interface FieldLists {
  readonly initBinder: (binder: DataBinder) => void;
  readonly isBlocked: (path: readonly Step[]) => boolean;
  readonly patterns: readonly string[];
  readonly spellings: ReadonlySet<string>;
}

export const NO_LISTS: FieldLists = {
  initBinder() {},
  isBlocked: () => false,
  patterns: [],
  spellings: new Set(),
};

function fits(listed: Step, taken: Step) {
  if (typeof listed === 'object')
    return typeof taken === 'object' && taken.property === listed.property;
  return listed === ANY ? typeof taken !== 'object' : listed === taken;
}

/** Whether one of the two paths leads to the other. */
const meets = (listed: readonly Step[], path: readonly Step[]) =>
  listed.every((step, at) => at >= path.length || fits(step, path[at]!));

/** `items.price` also allows `items[*].price`, and an `anyOf` may have both. */
const named = (path: readonly Step[]) =>
  path.filter((step) => step !== ANY && typeof step !== 'number');

function spell(
  path: readonly Step[],
  choices: Choices,
  takesWireNames: boolean,
  spellings: Set<string>,
) {
  const as = (spelling: string, step: string) => (spellings.add(spelling), step);
  const steps = path.map((step, at) => {
    if (typeof step === 'object') {
      const isWire = takesWireNames && step.wireName !== step.property && choices.chance(70);
      return isWire ? as('listed wire name', `.${step.wireName}`) : `.${step.property}`;
    }
    if (step !== ANY)
      return as('listed key', choices.pick([`[${step}]`, `['${step}']`, `["${step}"]`]));
    const isBeforeField = typeof path[at + 1] === 'object';
    return isBeforeField && choices.chance(60) ? as('listed without [*]', '') : '[*]';
  });
  return steps.join('').replace(/^\./, '');
}

/**
 * An allow-list or a deny-list. Only the lists of a controller take wire names. With `denied`, it is
 * a deny-list of some of the positions that this accepts.
 */
export function randomLists(
  shape: Shape,
  choices: Choices,
  takesWireNames: boolean,
  denied?: (position: Position) => boolean,
): FieldLists {
  const positions = positionsIn(ownValue(shape, choices), shape)
    .slice(1)
    .filter(denied ?? (() => true));
  const patternOf = ({ path }: Position) =>
    path.map((step) =>
      typeof step === 'number' || (typeof step === 'string' && (denied || choices.chance(60)))
        ? ANY
        : step,
    );
  const allows = !denied && choices.chance(30);
  // A list at the root is not a field, so its elements cannot be blocked as a whole.
  const candidates = positions.filter(({ path }) => path.length > 1 || typeof path[0] !== 'number');
  if (candidates.length === 0) return NO_LISTS;
  const listed = choices.several(allows ? 2 : 1, allows ? 5 : 3, () =>
    patternOf(choices.pick(candidates)),
  );
  const spellings = new Set([allows ? 'allow-list' : 'deny-list']);
  const patterns = listed.map((path) => spell(path, choices, takesWireNames, spellings));
  return {
    patterns,
    spellings,
    initBinder: (binder) => binder[allows ? 'setAllowedFields' : 'setDisallowedFields'](patterns),
    isBlocked: (path) =>
      allows
        ? !listed.some((one) => meets(one, path) || meets(named(one), named(path)))
        : listed.some((one) => one.length <= path.length && meets(one, path)),
  };
}
