import { explainAt } from '../diagnostics/declaration-errors';
import { CLASS_RANK, FIELD_RANK } from '../errors/source-order';
import type { ClassModel } from '../model/class-model';
import type { Constraint } from '../model/constraint';
import { typeInScope } from '../model/constraint-fit';
import type { DeclaredConstraint, FieldModel } from '../model/field-model';
import { warnOfUnclaimedRules } from '../model/foreign-rules';
import type { AccessorReader } from '../model/rule-hooks';
import { type Class, findDescriptor } from '../reflection/classes';
import type { Run } from '../run/run';
import { objectType } from '../types/object';
import { membersOf } from '../types/shapes';
import { fitsKinds } from '../types/value-kinds';
import type { ValueType } from '../types/value-type';
import { readField } from './accessors';
import { warnOfOneSidedRules } from './one-or-many';
import { Rule } from './rule';
import { preparedTest, type ValueTest } from './value-test';

/** The rules of one field. */
export interface FieldRules {
  readonly field: FieldModel;
  /** Whether reading it may throw or give another type: it is an accessor, or has a name such as `valueOf`. */
  readonly isAccessor: boolean;
  /** Reads it, if it is an accessor. */
  readonly read: AccessorReader<Run>;
  readonly rules: readonly Rule[];
}

/** All rules of a class, whatever their groups. */
export interface ClassRules {
  readonly type: Class;
  readonly model: ClassModel;
  readonly fields: readonly FieldRules[];
  readonly rules: readonly Rule[];
}

/** The rules of a class's fields, and then its own. */
export function allRulesOf({ fields, rules }: ClassRules): Rule[] {
  return [...fields.flatMap((field) => field.rules), ...rules];
}

/** Gives the instance of a `validatedBy` class, such as from a dependency-injection container. */
// Containers ask for constructors with `any` parameters, which `never` would not satisfy.
// eslint-disable-next-line @typescript-eslint/no-explicit-any
export type Resolve = (type: new (...args: any[]) => object) => unknown;

/** What is needed to build a rule. */
export interface RuleSettings {
  /** Whether values are sure to be of their declared type, as they are straight after binding. */
  readonly trusted: boolean;
  readonly resolve: Resolve | undefined;
}

declare module '../model/constraint' {
  interface Constraint {
    /** Makes the rules of a constraint without `prepare`, so that a bundle without one has none of that code. */
    readonly customRules?: (
      constraint: DeclaredConstraint,
      type: ValueType,
      rank: number,
      settings: RuleSettings,
    ) => Rule[];
  }
}

function verify({ definition, attributes, parts }: Constraint, type: ValueType): void {
  for (const member of membersOf(type)) {
    if (member === type || !definition.types || fitsKinds(definition.types, member))
      explainAt(`@${definition.name}`, () => definition.verify?.(attributes, member));
  }
  parts?.forEach((part) => verify(part, type));
}

/** The rules for one use of a constraint on values of a type. `rank` orders its errors among others. */
export function rulesOfConstraint(
  constraint: DeclaredConstraint,
  type: ValueType,
  rank: number,
  settings: RuleSettings,
): Rule[] {
  verify(constraint, type);
  if (constraint.customRules) return constraint.customRules(constraint, type, rank, settings);
  const test = preparedTest(constraint, type, settings.trusted) as ValueTest;
  return [new Rule(constraint, rank, test)];
}

/** Builds every rule of a class, so that a mistake throws at set-up whichever groups are used. */
export function planRules(type: Class, model: ClassModel, settings: RuleSettings): ClassRules {
  warnOfUnclaimedRules(type);
  const { hooks } = model;
  const fields = [...model.fields.values()].map((field): FieldRules => {
    const { get, set } = findDescriptor(type, field.property) ?? {};
    const isAccessor = get !== undefined || set !== undefined || field.property in Object.prototype;
    const own = isAccessor ? { ...settings, trusted: false } : settings;
    const rules = explainAt(`${type.name}.${field.property}`, () =>
      field.constraints.flatMap((constraint, index) =>
        rulesOfConstraint(
          constraint,
          typeInScope(field.type, constraint.scope),
          FIELD_RANK + index,
          own,
        ),
      ),
    );
    warnOfOneSidedRules(type, field);
    const plain: AccessorReader<Run> = (object, run) => readField(object, field.property, run);
    const read = field.computed && hooks ? hooks.wrapGetter(type, model, field, plain) : plain;
    return { field, isAccessor, read, rules };
  });
  const rules = model.constraints.flatMap((constraint, index) => {
    const owner = hooks?.ownerOf(type, constraint) ?? type;
    return explainAt(type.name, () =>
      rulesOfConstraint(constraint, objectType(owner), CLASS_RANK + index, settings),
    );
  });
  hooks?.onPlanned(type);
  return { type, model, fields, rules };
}
