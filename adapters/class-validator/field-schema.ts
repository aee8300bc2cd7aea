import {
  classesOf,
  findDescriptor,
  hasValue,
  innermostType,
  type JsonSchema,
  merge,
  orNull,
  sampleOf,
  type SchemaRequest,
} from '../../src/extension-api';
import { adaptedClassOf, takesInput } from './adapted-class';
import { optionsFor, type AdapterSettings } from './options';
import {
  isCondition,
  isCustomCondition,
  isNested,
  rulesOf,
  type ValidatorRule,
} from './validator-rules';

const text = (keywords: JsonSchema = {}): JsonSchema => ({ type: 'string', ...keywords });
const number = (keywords: JsonSchema = {}): JsonSchema => ({ type: 'number', ...keywords });
const list = (keywords: JsonSchema = {}): JsonSchema => ({ type: 'array', ...keywords });
const oneOf = (values: unknown): JsonSchema =>
  Array.isArray(values) && values.every((value) => /string|number|boolean/.test(typeof value))
    ? { enum: [...new Set(values)] }
    : {};

/** The rules that JSON Schema can state. Each of them also fails for `null` and a missing value. */
const KEYWORDS = new Map<string | undefined, (first: unknown, second: unknown) => JsonSchema>(
  Object.entries({
    isDefined: () => ({}),
    isNotEmpty: () => ({}),
    isDate: () => ({}),
    isString: () => text(),
    isEmail: (options: unknown) => text(options ? {} : { format: 'email' }),
    isUuid: () => text({ format: 'uuid' }),
    isUrl: () => text(),
    isDateString: () => text(),
    isIso8601: () => text(),
    matches: () => text(),
    minLength: (minLength: unknown) => text({ minLength }),
    maxLength: (maxLength: unknown) => text({ maxLength }),
    isLength: (minLength: unknown, maxLength: unknown) =>
      text({ minLength, ...(maxLength !== undefined && { maxLength }) }),
    isInt: () => ({ type: 'integer' }),
    isNumber: () => number(),
    min: (minimum: unknown) => number({ minimum }),
    max: (maximum: unknown) => number({ maximum }),
    isPositive: () => number({ exclusiveMinimum: 0 }),
    isNegative: () => number({ exclusiveMaximum: 0 }),
    isBoolean: () => ({ type: 'boolean' }),
    isObject: () => ({ type: 'object' }),
    isIn: oneOf,
    isEnum: (entity: unknown) => oneOf(Object.values(entity as object)),
    isArray: () => list(),
    arrayNotEmpty: () => list({ minItems: 1 }),
    arrayMinSize: (minItems: unknown) => list({ minItems }),
    arrayMaxSize: (maxItems: unknown) => list({ maxItems }),
  }),
);

/** Whether JSON Schema can state the rule. */
export function isStated({ name, constraints }: ValidatorRule): boolean {
  const listsNothing = name === 'isIn' && !('enum' in oneOf(constraints?.[0]));
  return KEYWORDS.has(name) && !listsNothing;
}

/** The keywords of all the rules together. */
export function keywordsOf(rules: readonly ValidatorRule[]): JsonSchema {
  const all = rules.map(({ name, constraints: [first, second] = [] }) => ({
    ...KEYWORDS.get(name)?.(first, second),
  }));
  // Every integer is a number, so only the narrower type is stated.
  if (all.some(({ type }) => type === 'integer'))
    for (const one of all) if (one.type === 'number') one.type = 'integer';
  return all.reduce(merge, {});
}

/** The schema of what class-transformer makes into a DTO or a date, if their rules ask for one. */
function convertedSchema(
  { field: { type }, typeSchema }: SchemaRequest,
  rules: readonly ValidatorRule[],
): JsonSchema {
  const isDto = classesOf(type).length > 0 && rules.some(isNested);
  const isDate = innermostType(type).kind === 'date' && rules.some(({ name }) => name === 'isDate');
  return isDto || isDate ? typeSchema() : {};
}

/** Describes a field by those of its rules that are sure to run on the value as it was sent. */
export function describeField(
  request: SchemaRequest,
  settings: AdapterSettings,
): { schema: JsonSchema; isRequired: boolean } | undefined {
  const { owner, field, groups, hasNull, isOutput } = request;
  const property = adaptedClassOf(owner)?.get(field.property);
  if (!property || !takesInput(owner, property, settings)) return undefined;
  if (property.rules.length === 0 && settings.validator.whitelist) return undefined;
  const options = optionsFor(settings, groups);
  const rules = rulesOf(owner, options).filter(
    ({ propertyName, validateIf }) => propertyName === field.property && !validateIf,
  );
  const isChanged =
    (property.hasTransform && !isOutput) || findDescriptor(owner, field.property) !== undefined;
  if (groups.size === 0 || isChanged || rules.some(isCustomCondition))
    return { schema: {}, isRequired: false };

  const stated = rules.filter(isStated);
  const own = keywordsOf(stated.filter(({ each }) => !each));
  const items = keywordsOf(stated.filter(({ each }) => each));
  const ofElements = field.type.kind === 'map' ? { additionalProperties: items } : list({ items });
  const schema = [own, Object.keys(items).length > 0 ? ofElements : {}].reduce(
    merge,
    convertedSchema(request, rules),
  );
  const isOptional = rules.some(isCondition) || options.skipMissingProperties === true;
  const takesNull = hasNull && (isOptional || options.skipNullProperties === true);
  const hasDefault = hasValue(sampleOf(owner), field.property);
  const mayBeMissing =
    isOptional || options.skipUndefinedProperties === true || property.isPartial || hasDefault;
  return {
    schema: takesNull ? orNull(schema) : schema,
    isRequired: stated.length > 0 && !mayBeMissing,
  };
}
