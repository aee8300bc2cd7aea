// NestJS's mapped types copy class-validator's rules, and keep no reference to their sources.
import { getMetadataStorage } from 'class-validator';
import {
  type Class,
  declaredNames,
  isMappedType,
  lineageOf,
  modelOf,
  warnOnce,
} from '../../src/extension-api';
import type { ValidatorRule } from './validator-rules';

/** Every class with class-validator rules, and its own rules. The storage has no method for that. */
function storedRules(): [Class, ValidatorRule[]][] {
  const stored = Reflect.get(getMetadataStorage(), 'validationMetadatas') as Map<
    Class,
    ValidatorRule[]
  >;
  return [...stored].filter(([owner]) => typeof owner === 'function');
}

/** The classes that some of the rules were copied from. */
function sourcesOf(rules: readonly ValidatorRule[]): Class[] {
  // A copy is an object literal, and shares with its original the class made for that decorator.
  const copies = rules.filter((rule) => rule.constructor === Object && rule.constraintCls);
  const isOriginal = (rule: ValidatorRule): boolean =>
    rule.constructor !== Object &&
    copies.some(
      (copy) =>
        copy.constraintCls === rule.constraintCls &&
        copy.propertyName === rule.propertyName &&
        (copy.name !== undefined || copy.constraints === rule.constraints),
    );
  return storedRules().flatMap(([owner, own]) => (own.some(isOriginal) ? [owner] : []));
}

/** Splits names that were joined without a separator, if all of them are known. */
function splitNames(joined: string, known: readonly string[]): string[] | undefined {
  if (joined === '') return [];
  for (const name of known) {
    const rest = name && joined.startsWith(name) && splitNames(joined.slice(name.length), known);
    if (rest) return [name, ...rest];
  }
  return undefined;
}

/** The sources with fields of this library that a name such as `IntersectionPagingFilter` tells of. */
function namedSourcesOf({ name }: Class): string[] {
  const joined = /^(?:Partial|Intersection)(.+)/.exec(name)?.[1] ?? '';
  const theirs = storedRules().map(([owner]) => owner.name);
  const names = splitNames(joined, [...theirs, ...declaredNames]) ?? [];
  return names.filter((one) => declaredNames.has(one));
}

/** Warns if a mapped type was made from a class that has fields of this library. */
export function warnOfLostFields(type: Class, rules: readonly ValidatorRule[]): void {
  if (!rules.some((rule) => rule.constructor === Object)) return;
  const warn = (source: string, fields: string): void =>
    warnOnce(
      type,
      `${type.name} is a mapped type of ${source}, and so lacks what express-databinder ` +
        `declares for ${fields}. Use partialOf, pickOf, omitOf or intersectionOf.`,
    );
  const sources = sourcesOf(rules);
  for (const source of sources) {
    const lost = [...modelOf(source).fields.keys()].filter((key) => !modelOf(type).fields.has(key));
    if (lost.length > 0) warn(source.name, lost.join(', '));
  }
  // A source that is wholly moved has no rule to be found by.
  for (const name of lineageOf(type).filter(isMappedType).flatMap(namedSourcesOf))
    if (!sources.some((source) => source.name === name)) warn(name, 'its fields');
}
