// Finds class-validator's decorators without loading it, so that none is ignored in silence.
import { warnOnce } from '../diagnostics/warnings';
import { type Class, lineageOf, mixins } from '../reflection/classes';
import { externalFieldsOf, hasExternalModel } from './external-fields';

/** One decorator of class-validator, as its global storage holds it. */
interface StoredRule {
  readonly propertyName: string;
  readonly type: string;
  readonly name?: string;
  readonly constraintCls?: { readonly name: string };
}

interface StorageHost {
  classValidatorMetadataStorage?: {
    readonly validationMetadatas?:
      Map<unknown, StoredRule[]> | (StoredRule & { target: unknown })[];
  };
}

const RULE_NAMES: Readonly<Record<string, string>> = {
  nestedValidation: 'validateNested',
  conditionalValidation: 'validateIf',
  whitelistValidation: 'allow',
};

/** The class-validator rules of a class and its parents, found without loading that library. */
function classValidatorRulesOf(type: Class): StoredRule[] {
  const stored = (globalThis as StorageHost).classValidatorMetadataStorage?.validationMetadatas;
  if (!stored) return [];
  return lineageOf(type).flatMap((owner) => {
    const mixin = mixins.get(owner);
    // Old versions keep one list for all classes.
    const own = Array.isArray(stored)
      ? stored.filter(({ target }) => target === owner)
      : stored.get(owner);
    return [...(mixin ? classValidatorRulesOf(mixin) : []), ...(own ?? [])];
  });
}

/** Whether NestJS's `PartialType` or the like has made the class. Its constructor gives that away. */
export function isMappedType(type: Class): boolean {
  return Function.prototype.toString.call(type).includes('inheritPropertyInitializers');
}

/** Warns of a mapped type that is left with no rule, as it is once its source has been moved. */
export function warnOfEmptyMappedType(type: Class): void {
  if (!lineageOf(type).some((one) => isMappedType(one) && classValidatorRulesOf(one).length === 0))
    return;
  warnOnce(
    type,
    `${type.name} has no fields from its NestJS mapped type, which copies only class-validator's ` +
      'decorators. Use partialOf, pickOf, omitOf or intersectionOf.',
  );
}

/** The properties of a class that another library is known to have decorators on. */
export function foreignPropertiesOf(type: Class): string[] {
  const withRules = classValidatorRulesOf(type).map(({ propertyName }) => propertyName);
  return [...withRules, ...externalFieldsOf(type).map(({ property }) => property)];
}

/** Warns of class-validator rules, for a caller that will not check them. */
export function warnOfForeignRules(type: Class): void {
  const rules = classValidatorRulesOf(type).map((rule) => {
    const name = rule.name || RULE_NAMES[rule.type] || rule.constraintCls?.name || rule.type;
    return `${name} on ${rule.propertyName}`;
  });
  if (rules.length === 0) return;
  warnOnce(
    type,
    `${type.name} has class-validator rules, which are not checked: ${[...new Set(rules)].join(', ')}. ` +
      "Replace them, or set the option adapter to classValidator() from 'express-databinder/class-validator'.",
  );
}

/** Warns as {@link warnOfForeignRules} does, unless some binder's adapter has met the class. */
export function warnOfUnclaimedRules(type: Class): void {
  if (!hasExternalModel(type)) warnOfForeignRules(type);
}
