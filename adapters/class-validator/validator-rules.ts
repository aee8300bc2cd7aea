import { getMetadataStorage, type ValidatorOptions } from 'class-validator';
import type { ValidationMetadata } from 'class-validator/types/metadata/ValidationMetadata';
import { isDecorated } from '../../src/declare/field-model';
import { modelOf } from '../../src/declare/class-model';
import { warnOnce } from '../../src/diagnostics/warnings';
import type { Class } from '../../src/reflection/classes';

/** One use of a class-validator decorator. */
export type ValidatorRule = ValidationMetadata;

/** The rules of a class and its parents that class-validator selects under these options. */
export function rulesOf(type: Class, options: ValidatorOptions = {}): ValidatorRule[] {
  const { always = false, strictGroups = false, groups } = options;
  return getMetadataStorage().getTargetValidationMetadatas(type, '', always, strictGroups, groups);
}

/** Whether the rule is `@ValidateNested`. */
export function isNested({ type }: ValidatorRule): boolean {
  return type === 'nestedValidation';
}

/** Whether the rule is `@IsOptional` or `@ValidateIf`. */
export function isCondition({ type }: ValidatorRule): boolean {
  return type === 'conditionalValidation';
}

/** Whether the rule is `@ValidateIf`. */
export function isCustomCondition(rule: ValidatorRule): boolean {
  return isCondition(rule) && rule.name !== 'isOptional';
}

/** Warns if NestJS's `PartialType` or the like has copied the rules from a half-moved class. */
export function warnOfLostFields(type: Class, rules: readonly ValidatorRule[]): void {
  // A copy is an object literal, and shares with its original the class made for that decorator.
  const copies = rules.filter((rule) => rule.constructor === Object && rule.constraintCls);
  if (copies.length === 0) return;
  const stored = Reflect.get(getMetadataStorage(), 'validationMetadatas') as Map<
    Class,
    ValidatorRule[]
  >;
  const isOriginal = (rule: ValidatorRule): boolean =>
    rule.constructor !== Object &&
    copies.some(
      (copy) =>
        copy.constraintCls === rule.constraintCls &&
        copy.propertyName === rule.propertyName &&
        (copy.name !== undefined || copy.constraints === rule.constraints),
    );
  for (const [source, own] of stored) {
    if (typeof source !== 'function' || !own.some(isOriginal) || !isDecorated(source)) continue;
    const lost = [...modelOf(source).fields.keys()].filter((key) => !modelOf(type).fields.has(key));
    if (lost.length === 0) continue;
    warnOnce(
      type,
      `${type.name} is a mapped type of ${source.name}, and so lacks what express-databinder ` +
        `declares for ${lost.join(', ')}. Use partialOf, pickOf, omitOf or intersectionOf.`,
    );
  }
}
