import type { CheckPlanner } from '../check/check-planner';
import { explainAt } from '../diagnostics/declaration-errors';
import { FIELD_RANK } from '../errors/source-order';
import type { Constraint } from '../model/constraint';
import { typeInScope } from '../model/constraint-fit';
import { foreignPropertiesOf } from '../model/foreign-rules';
import { Default } from '../model/groups';
import { reachableClasses } from '../model/reachable';
import { reportAt, WRONG_FORMAT } from '../read/binding-errors';
import { isObject } from '../reflection/properties';
import { allRulesOf, rulesOfConstraint } from '../rules/class-rules';
import { valueRulesOf } from '../rules/element-rules';
import { orderOf } from '../rules/group-order';
import type { Rule, ValueRule } from '../rules/rule';
import type { Run } from '../run/run';
import { Unbound } from '../run/unbound';
import { tryWrite } from '../types/parsed-values';
import { aliasIn, entriesOf, isContainer, nameOfType } from '../types/queries';
import { typeOfValue } from '../types/shapes';
import type { TypeAlias, TypeOfKind, ValueType } from '../types/value-type';

declare module '../types/value-type' {
  interface TypeAlias {
    readonly constraints: readonly Constraint[];
  }
}

/** Applies rules to a value. With `skipsStored`, not to the parts that a patch has left alone. */
type Apply = (value: unknown, run: Run, depth: number, skipsStored: boolean) => void;

// A type's errors come before those of its field's own constraints.
const RANK = FIELD_RANK - 1000;

/** Throws for a rule that could not run on every value while it is being read. */
function assertAlwaysRuns({ constraint, isAsync }: Rule): void {
  const { definition, groups } = constraint;
  if (!isAsync && groups.includes(Default)) return;
  throw new TypeError(
    `@${definition.name} ${isAsync ? 'is async' : 'has groups'}, but the rules of a defined type ` +
      'always run, and at once. Put it on the field.',
  );
}

function ownRules(type: ValueType, { settings }: CheckPlanner): ValueRule[] {
  const rules = (type.aliases ?? [])
    .flatMap(({ constraints }) => constraints)
    .flatMap((one, index) =>
      rulesOfConstraint(one, typeInScope(type, one.scope), RANK + index, settings),
    );
  rules.forEach(assertAlwaysRuns);
  return valueRulesOf(rules, type);
}

/** Checks the DTOs in a value that is about to be parsed, since no later check can reach them. */
export function checkOfParts(from: ValueType, planner: CheckPlanner): Apply {
  for (const owner of reachableClasses(from, planner.settings.view)) {
    if (foreignPropertiesOf(owner).length > 0) {
      throw new TypeError(
        `class-validator's rules on ${owner.name} cannot run before a parse. Replace them with this library's.`,
      );
    }
    allRulesOf(planner.rulesOf(owner)).forEach(assertAlwaysRuns);
  }
  const check = planner.checkFor(from, orderOf([Default]));
  return (value, run, depth) =>
    void (check && isObject(value) && atOnce(run, () => check(value, run, depth)));
}

/** Runs rules synchronously. One that returns a promise throws, since nothing would wait for it. */
function atOnce(run: Run, work: () => void): void {
  const { synchronous } = run;
  run.synchronous = true;
  try {
    work();
  } finally {
    run.synchronous = synchronous;
  }
}

/** The rules of a parsed value that no reader has made are those of what `write` gives for it. */
function writtenRules(type: TypeOfKind<'parsed'>, planner: CheckPlanner): Apply {
  const [own, parts] = [
    planRulesOfType(type.from, planner, false),
    checkOfParts(type.from, planner),
  ];
  return (value, run, depth) => {
    const written = tryWrite(type, value);
    if (written === undefined) {
      const path = run.cursor.pathAt(depth);
      return reportAt(run, path, WRONG_FORMAT, run.shown(path, value));
    }
    own?.(written, run, depth, false);
    parts(written, run, depth, false);
  };
}

function innerRules(
  type: ValueType,
  planner: CheckPlanner,
  isBeingRead: boolean,
): Apply | undefined {
  if (type.kind === 'parsed') return isBeingRead ? undefined : writtenRules(type, planner);
  if (type.kind === 'anyOf') {
    const members = new Map(
      type.members.map((one) => [one, planRulesOfType(one, planner, isBeingRead)]),
    );
    return (value, ...rest) => members.get(typeOfValue(type, value))?.(value, ...rest);
  }
  const each = isContainer(type) ? planRulesOfType(type.element, planner, isBeingRead) : undefined;
  if (!each) return undefined;
  return (container, run, depth, skipsStored) => {
    for (const [key, element] of isObject(container) ? entriesOf(container) : []) {
      if (run.stopped) return;
      run.cursor.keys[depth] = key;
      each(element, run, depth + 1, skipsStored);
    }
  };
}

/** Applies the aliases of a type and of its elements. The fields of its classes have their own. */
function planRulesOfType(
  type: ValueType,
  planner: CheckPlanner,
  isBeingRead: boolean,
): Apply | undefined {
  if (!aliasIn(type)) return undefined;
  const [rules, inner] = [ownRules(type, planner), innerRules(type, planner, isBeingRead)];
  if (rules.length === 0 && !inner) return undefined;
  return (value, run, depth, skipsStored) => {
    if (value === undefined || value === null || run.unbound?.isPlaceholder(value)) return;
    if (skipsStored && run.baseline?.isUnchanged(run.cursor.keys, depth)) return;
    atOnce(run, () => {
      for (const rule of rules) rule.apply(value, Object(value) as object, run, depth);
    });
    inner?.(value, run, depth, skipsStored);
  };
}

/** How the engine applies an alias. It comes with each, so a bundle without `defineType` has none of this. */
export const ALIAS_HOOKS: Pick<TypeAlias, 'wrapReader' | 'ruleFor'> = {
  wrapReader(reader, { settings }) {
    const { type, position, read, readInto } = reader;
    const where = position.label || `${nameOfType(type)}`;
    const apply = explainAt(where, () => planRulesOfType(type, settings.checks, true));
    if (!apply) return reader;
    const checked = (result: unknown, run: Run, depth: number, isMerged: boolean): unknown => {
      // The elements that did bind are still checked, but a list's own rules need all of them.
      if (result instanceof Unbound) partsOnly?.(result.container, run, depth, isMerged);
      else apply(result, run, depth, isMerged);
      return result;
    };
    const partsOnly = innerRules(type, settings.checks, true);
    return {
      ...reader,
      read: (input, run, depth) => checked(read(input, run, depth), run, depth, false),
      readInto:
        readInto &&
        ((input, target, run, depth) =>
          checked(readInto(input, target, run, depth), run, depth, !!target)),
    };
  },
  ruleFor(type, planner) {
    const apply = planRulesOfType(type, planner, false);
    return { apply: (value, _object, run, depth) => apply?.(value, run, depth, false) };
  },
};
