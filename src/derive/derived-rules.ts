import { warnOnce } from '../diagnostics/warnings';
import { type ClassModel, modelOf } from '../model/class-model';
import { isLeftOut, sourcesOf } from '../model/class-origins';
import { SiblingLabel } from '../model/constraint';
import type { DeclaredConstraint } from '../model/field-model';
import { type RuleHooks, SKIPPED } from '../model/rule-hooks';
import { type Class, classOfInstance } from '../reflection/classes';
import { sourceGetterReader } from './source-getters';

/** Whether it compares the fields that it names, as `@FieldsMatch` does. One being sent is enough. */
function comparesFields({ definition, attributes }: DeclaredConstraint): boolean {
  const values = Object.values(definition.messageValues?.(attributes) ?? {});
  return values.some((value) => value instanceof SiblingLabel);
}

/** Warns of the rules across fields that `partialOf` took from its source, and may have to skip. */
function warnOfPartialRules(type: Class): void {
  const { fields, constraints } = modelOf(type);
  const namesOf = (some: readonly DeclaredConstraint[]): string[] =>
    some.flatMap((one) =>
      one.fromPartial && !comparesFields(one) ? `@${one.definition.name}` : [],
    );
  const names = [
    ...[...fields.values()].flatMap(({ computed, property, constraints: own }) =>
      computed ? namesOf(own).map((name) => `${name} on ${property}`) : [],
    ),
    ...namesOf(constraints),
  ];
  if (names.length === 0) return;
  warnOnce(
    type,
    `The partial class ${type.name} may skip ${names.join(' and ')}, as a rule across fields ` +
      'needs all of them. To check the updated object, use the whole class with the option onto.',
  );
}

/**
 * Whether a field that a derived class lacks may be why a rule has thrown. Since that is not
 * certain, skipping the rule brings a warning, unless `wasAnnounced` at set-up.
 */
function skipsForMissingField(
  error: unknown,
  object: object,
  model: ClassModel,
  rule: string,
  wasAnnounced: boolean,
): boolean {
  const type = classOfInstance(object);
  if (!(error instanceof TypeError) || !model.source) return false;
  const properties = [...model.leftOut, ...model.fields.keys()];
  if (!properties.some((property) => isLeftOut(model, object, property))) return false;
  if (!wasAnnounced) {
    const what = `${rule} was skipped: it threw a TypeError on a ${type.name} that lacks fields`;
    warnOnce(type, `${what} of its source class. Make it allow for missing fields.`);
  }
  return true;
}

/** How the rules that a derived class has from its source cope with the fields that it lacks. */
export const DERIVED_RULES: RuleHooks = {
  onPlanned: warnOfPartialRules,
  ownerOf(type, constraint) {
    const declares = (source: Class): boolean =>
      modelOf(source).constraints.some(({ attributes }) => attributes === constraint.attributes);
    return sourcesOf(type).findLast(declares) ?? type;
  },
  wrapGetter(type, model, getter, plainRead) {
    const read = sourceGetterReader(type, model, getter, plainRead);
    return (object, run) => {
      try {
        return read(object, run);
      } catch (error) {
        const rule = `The getter ${getter.property}`;
        if (skipsForMissingField(error, object, model, rule, getter.partial)) return SKIPPED;
        throw error;
      }
    };
  },
  excuses(error, object, model, { definition, fromSource, fromPartial = false }, isClassLevel) {
    const wasAnnounced = fromPartial && isClassLevel;
    return (
      fromSource === true &&
      skipsForMissingField(error, object, model, `@${definition.name}`, wasAnnounced)
    );
  },
};
