import { warnOnce } from '../diagnostics/warnings';
import { isAbsent } from '../model/absent-fields';
import { type ClassModel, modelOf } from '../model/class-model';
import { isLeftOut, sourcesOf } from '../model/class-origins';
import { SiblingLabel } from '../model/constraint';
import type { DeclaredConstraint, FieldModel } from '../model/field-model';
import { type RuleHooks, SKIPPED } from '../model/rule-hooks';
import { type Class, classOfInstance } from '../reflection/classes';
import { tryGet } from '../reflection/properties';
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

/** Says which fields an object lacks by design, if any. */
function lackOf(object: object, model: ClassModel, isFromSource: boolean): string | undefined {
  const { fields, leftOut, source } = model;
  const isUnset = (field: FieldModel): boolean =>
    isAbsent(field, object) && tryGet(object, field.property) === undefined;
  if (
    isFromSource &&
    source &&
    [...leftOut, ...fields.keys()].some((one) => isLeftOut(model, object, one))
  )
    return 'fields of its source class';
  return [...fields.values()].some(isUnset) ? 'read-only or write-only fields' : undefined;
}

/**
 * Whether the fields that an object lacks may be why a rule has thrown. Since that is not certain,
 * skipping the rule brings a warning, unless `wasAnnounced` at set-up.
 */
function skipsForLack(
  error: unknown,
  object: object,
  lack: string | undefined,
  rule: string,
  wasAnnounced: boolean,
): boolean {
  if (!(error instanceof TypeError) || !lack) return false;
  const type = classOfInstance(object);
  if (!wasAnnounced) {
    const what = `${rule} was skipped: it threw a TypeError on a ${type.name} that lacks ${lack}`;
    warnOnce(type, `${what}. Make it allow for missing fields.`);
  }
  return true;
}

/** How the rules of a class cope with the fields that it lacks: by derivation, or as they are closed. */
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
        if (skipsForLack(error, object, lackOf(object, model, true), rule, getter.partial))
          return SKIPPED;
        throw error;
      }
    };
  },
  excuses(error, object, model, { definition, fromSource, fromPartial = false }, isClassLevel) {
    const lack = lackOf(object, model, fromSource === true);
    return skipsForLack(error, object, lack, `@${definition.name}`, fromPartial && isClassLevel);
  },
};
