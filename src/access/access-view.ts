import { BoundedCache } from '../cache/bounded-cache';
import { getOrSet } from '../cache/get-or-set';
import { idOf } from '../cache/ids';
import { DERIVED_RULES } from '../derive/derived-rules';
import { type ClassModel, mapFields, modelOf } from '../model/class-model';
import type { ValidationContext } from '../model/context';
import type { AccessFlag, AccessFunction } from '../model/declarations';
import type { FieldModel } from '../model/field-model';
import { changedView, type ModelView } from '../model/model-view';
import { holdsField } from '../model/reachable';
import { isThenable, markHandled } from '../reflection/promises';
import type { ValueType } from '../types/value-type';
import { keyOfNaming, type Naming, withNaming } from './naming';

/** The option that closes a field: `readOnly` for input, and `writeOnly` for output. */
export type Direction = 'readOnly' | 'writeOnly';

/** What the functions of one request have answered, so that each is called once for the same groups. */
export interface AccessAnswers {
  answers?: Map<string, boolean>;
}

/** How a type is seen in one direction. */
export interface Access {
  /** Every field that a function decides about is open in it. */
  readonly view: ModelView;
  /** Set if the type has such fields. It asks the functions, and gives the view for their answers. */
  readonly viewFor?: ((context: ValidationContext, memo: AccessAnswers) => ModelView) | undefined;
}

/** The field as one that an object lacks by design, so that nothing is checked on it. */
function closed(field: FieldModel, flag: AccessFlag): FieldModel {
  const closedBy = flag === true ? 'flag' : 'function';
  return { ...field, closedBy, required: false, cascade: false, constraints: [] };
}

/** A class without the checks of those fields for which `flagOf` gives a flag. */
export function withClosedFields(
  model: ClassModel,
  flagOf: (field: FieldModel) => AccessFlag,
): ClassModel {
  const changed = mapFields(model, (field) => {
    const flag = flagOf(field);
    return flag ? closed(field, flag) : field;
  });
  // Getters and class rules must cope without these fields, as they do in a class from `omitOf`.
  return { ...changed, hooks: DERIVED_RULES };
}

function withAccess(
  model: ClassModel,
  direction: Direction,
  opened: readonly AccessFlag[],
): ClassModel {
  if (![...model.fields.values()].some(({ readOnly, writeOnly }) => readOnly || writeOnly))
    return model;
  return withClosedFields(model, ({ [direction]: flag }) =>
    flag && !opened.includes(flag) ? flag : undefined,
  );
}

const views = new BoundedCache<{ view?: ModelView }>(() => ({}));

/** Equal arguments give the same view, so that routes share the checks that are planned for it. */
function internedView(
  direction: Direction,
  naming: Naming | undefined,
  opened: readonly AccessFunction[],
): ModelView {
  const key = `${direction} ${keyOfNaming(naming)} ${opened.map(idOf).join()}`;
  return (views.get(key).view ??= changedView(modelOf, (model, owner, tag) =>
    withAccess(naming ? withNaming(model, naming, owner, tag) : model, direction, opened),
  ));
}

function opens(decide: AccessFunction, context: ValidationContext): boolean {
  const answer: unknown = decide(context);
  if (isThenable(answer)) void markHandled(answer);
  return answer === false;
}

/** Applies `naming`, and `readOnly` or `writeOnly`, to a type. The engine sees only the resulting view. */
export function accessOf(
  type: ValueType,
  direction: Direction,
  naming: Naming | undefined,
  adapter?: { appliesTo(type: ValueType): boolean },
): Access {
  // Its fields, which may lead to more functions, are known only once it has met the type.
  adapter?.appliesTo(type);
  const found = new Set<AccessFunction>();
  holdsField(type, ({ [direction]: flag }) => {
    if (typeof flag === 'function') found.add(flag);
  });
  const functions = [...found];
  const view = internedView(direction, naming, functions);
  if (functions.length === 0) return { view };
  const byAnswers = new BoundedCache((key) =>
    internedView(
      direction,
      naming,
      functions.filter((_, index) => key.charCodeAt(index >> 4) & (1 << (index & 15))),
    ),
  );
  return {
    view,
    viewFor(context, memo) {
      const answers = (memo.answers ??= new Map<string, boolean>());
      // A function may decide by the groups, which differ from one binder of a request to the next.
      const groups = context.groups.map(({ id }) => id).join();
      // One bit for each, since a long key is not cached, and every request would be planned anew.
      const key: number[] = [];
      functions.forEach((decide, index) => {
        const isOpen = getOrSet(answers, `${idOf(decide)} ${groups}`, () => opens(decide, context));
        key[index >> 4] = (key[index >> 4] ?? 0) | (isOpen ? 1 << (index & 15) : 0);
      });
      return byAnswers.get(String.fromCharCode(...key));
    },
  };
}
