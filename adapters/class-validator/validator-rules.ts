import { getMetadataStorage, type ValidatorOptions } from 'class-validator';
import type { ValidationMetadata } from 'class-validator/types/metadata/ValidationMetadata';
import type { Class } from '../../src/extension-api';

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
