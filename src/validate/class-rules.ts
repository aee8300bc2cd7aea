import { type Class, findDescriptor } from '../declare/class';
import { modelOf } from '../declare/class-model';
import type { Constraint } from '../declare/constraint';
import { sourcesOf } from '../declare/derived-classes';
import { type FieldModel, type PlacedConstraint, typeInScope } from '../declare/field-model';
import { explainAt } from '../declare/mistakes';
import { objectType, type ValueType } from '../declare/value-type';
import { CLASS_RANK, FIELD_RANK } from '../errors/source-order';
import { type JudgeSettings, judgesOf } from './judge';
import { Rule } from './rule';

/** The rules of one field. */
export interface FieldRules {
  readonly field: FieldModel;
  /** Whether reading it runs the app's code, which may give anything or throw, or finds a built-in method. */
  readonly isAccessor: boolean;
  readonly rules: readonly Rule[];
}

/** All rules of a class, whatever their groups. */
export interface ClassRules {
  readonly fields: readonly FieldRules[];
  readonly rules: readonly Rule[];
}

function verify({ definition, attributes, parts }: Constraint, type: ValueType): void {
  explainAt(`@${definition.name}`, () => definition.verify?.(attributes, type));
  parts?.forEach((part) => verify(part, type));
}

function rulesOf(
  constraint: PlacedConstraint,
  type: ValueType,
  rank: number,
  settings: JudgeSettings,
): Rule[] {
  verify(constraint, type);
  return judgesOf(constraint, type, settings).map((judge) => new Rule(constraint, judge, rank));
}

/** Readies every rule of a class, so that a mistake throws at set-up whichever groups are used. */
export function planRules(type: Class, settings: JudgeSettings): ClassRules {
  const model = modelOf(type);
  const fields = [...model.fields.values()].map((field): FieldRules => {
    const isAccessor =
      findDescriptor(type, field.property)?.get !== undefined || field.property in Object.prototype;
    const own = { ...settings, trusted: settings.trusted && !isAccessor };
    const rules = explainAt(`${type.name}.${field.property}`, () =>
      field.constraints.flatMap((constraint, index) =>
        rulesOf(constraint, typeInScope(field.type, constraint.scope), FIELD_RANK + index, own),
      ),
    );
    return { field, isAccessor, rules };
  });
  const rules = model.constraints.flatMap((constraint, index) => {
    // A rule of the source class may name fields that a derived class has left out.
    const declares = (source: Class): boolean =>
      modelOf(source).constraints.some(({ attributes }) => attributes === constraint.attributes);
    const owner = sourcesOf(type).findLast(declares) ?? type;
    return explainAt(type.name, () =>
      rulesOf(constraint, objectType(owner), CLASS_RANK + index, settings),
    );
  });
  return { fields, rules };
}
