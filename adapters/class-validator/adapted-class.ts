import { TransformationType } from 'class-transformer';
import {
  bareField,
  canHoldObjects,
  type Class,
  classesOf,
  defineExternalModel,
  type FieldModel,
  findDescriptor,
  holdsFiles,
  innermostType,
  isContainer,
  isDecorated,
  lineageOf,
  mixins,
  modelOf,
  parentOf,
  type ValueType,
} from '../../src/extension-api';
import { fieldTypeOf } from './field-type';
import { copyDecorators } from './intersections';
import { warnOfLostFields } from './mapped-types';
import type { AdapterSettings } from './options';
import { transformerStorage } from './transformer-storage';
import { isNested, rulesOf, type ValidatorRule } from './validator-rules';

/** What class-validator and class-transformer declare about one property. */
export interface AdaptedProperty {
  /** The field of the class's model, if it has one. Otherwise one that is made from their rules. */
  readonly field: FieldModel;
  /** Whether the field also has a decorator of this library, which then reads it. */
  readonly isMoved: boolean;
  /** The key from which class-transformer takes its value, whatever `naming` calls the field. */
  readonly key: string;
  readonly rules: readonly ValidatorRule[];
  /** Whether it has `@ValidateNested`. */
  readonly isNested: boolean;
  /** Whether it has `@IsOptional`. */
  readonly isOptional: boolean;
  readonly hasType: boolean;
  readonly hasTransform: boolean;
  readonly hasSetter: boolean;
  readonly isExposed: boolean;
  readonly isExcluded: boolean;
  /** Whether `partialOf` has made their rules optional. */
  readonly isPartial: boolean;
}

/** A class's properties that have a decorator of theirs, by name. */
export type AdaptedClass = ReadonlyMap<string, AdaptedProperty>;

const { PLAIN_TO_CLASS } = TransformationType;
const TRANSFORMER_MAPS = ['type', 'transform', 'expose', 'exclude'];
const classes = new WeakMap<Class, AdaptedClass | undefined>();

/** The properties with a class-transformer decorator. Its storage has no method that lists them. */
function transformedProperties(type: Class): string[] {
  return TRANSFORMER_MAPS.flatMap((name) => {
    const byClass = Reflect.get(transformerStorage(), `_${name}Metadatas`) as Map<
      Class,
      Map<string | undefined, unknown>
    >;
    return lineageOf(type).flatMap((owner) => [...(byClass.get(owner)?.keys() ?? [])]);
  }).filter((property) => property !== undefined);
}

function isDto(type: Class): boolean {
  return isDecorated(type) || rulesOf(type).length > 0 || transformedProperties(type).length > 0;
}

/** Whether `partialOf` was applied after the last class that has a rule for the property. */
function isPartial(type: Class | undefined, rules: readonly ValidatorRule[]): boolean {
  if (!type || rules.some(({ target }) => target === type)) return false;
  const { source, partial } = modelOf(type);
  return (partial && source === parentOf(type)) || isPartial(parentOf(type), rules);
}

function propertyOf(
  type: Class,
  property: string,
  rules: readonly ValidatorRule[],
  index: number,
): AdaptedProperty {
  const storage = transformerStorage();
  const { fields } = modelOf(type);
  const moved = fields.get(property);
  const isExposed = storage.getExposedProperties(type, PLAIN_TO_CLASS).includes(property);
  const name = isExposed ? storage.findExposeMetadata(type, property).options?.name : undefined;
  if (moved && name !== undefined && name !== moved.wireName) {
    throw new TypeError(
      `${type.name}.${property}: @Expose names it "${name}". Write { name: '${name}' } in its @Field too.`,
    );
  }
  const typed = storage.findTypeMetadata(type, property);
  const emitted: unknown = Reflect.getMetadata('design:type', type.prototype as object, property);
  const accessor = findDescriptor(type, property);
  const fieldType = fieldTypeOf({ rules, typed, emitted }, isDto);
  const hasTransform = storage.findTransformMetadatas(type, property, PLAIN_TO_CLASS).length > 0;
  return {
    field: moved ?? {
      ...bareField(property),
      wireName: name ?? property,
      explicitName: name !== undefined,
      type: fieldType,
      explicitType: !hasTransform && classesOf(fieldType).length > 0,
      order: fields.size + index,
      computed: accessor !== undefined && accessor.set === undefined,
    },
    isMoved: moved !== undefined,
    key: name ?? property,
    rules,
    isNested: rules.some(isNested),
    isOptional: rules.some(({ name }) => name === 'isOptional'),
    hasType: typed !== undefined,
    hasTransform,
    hasSetter: accessor?.set !== undefined,
    isExposed,
    isExcluded: storage.getExcludedProperties(type, PLAIN_TO_CLASS).includes(property),
    isPartial: isPartial(type, rules),
  };
}

/** Whether `pickOf` or `omitOf` has left out the property, and no subclass has declared it again. */
export function isOmitted(type: Class, { field, rules }: AdaptedProperty): boolean {
  const { leftOut, source } = modelOf(type);
  const isAddedLater = ({ target }: ValidatorRule): boolean =>
    typeof target === 'function' && source !== undefined && target.prototype instanceof source;
  return leftOut.has(field.property) && !rules.some(isAddedLater);
}

/** Whether class-transformer reads the property from the input. */
export function takesInput(
  type: Class,
  { field, isExcluded, isExposed }: AdaptedProperty,
  { transformer }: AdapterSettings,
): boolean {
  if (field.computed) return false;
  if (transformer.ignoreDecorators) return true;
  const storage = transformerStorage();
  const declared = storage.getStrategy(type);
  const strategy = declared === 'none' ? transformer.strategy : declared;
  const needsExpose = transformer.excludeExtraneousValues === true || strategy === 'excludeAll';
  if (isExcluded || (needsExpose && !isExposed)) return false;
  const { groups = [] } = storage.findExposeMetadata(type, field.property)?.options ?? {};
  return groups.length === 0 || groups.some((group) => transformer.groups?.includes(group));
}

function mergeSources(type: Class, sources: readonly Class[]): void {
  const properties = sources.flatMap((source) =>
    [...(adaptedClassOf(source) ?? [])]
      .filter(([, one]) => !isOmitted(source, one))
      .map(([property, { rules, isPartial }]) => ({ source, property, rules, isPartial })),
  );
  copyDecorators(type, properties);
}

/**
 * A field that has not moved gets a form's value as it was sent, unless it names a DTO class. So does
 * a moved one whose `@Transform` makes a list of `a,b`, or an object.
 */
function expectsText({ field, isMoved, hasTransform }: AdaptedProperty): boolean {
  const { type, separator, explicitType } = field;
  if (!isMoved) return !explicitType;
  return (
    hasTransform && !separator && !holdsFiles(type) && (isContainer(type) || canHoldObjects(type))
  );
}

function describeClass(type: Class): AdaptedClass | undefined {
  const [parent, mixin] = [parentOf(type), mixins.get(type)];
  if (parent && mixin) mergeSources(type, [parent, mixin]);
  else if (lineageOf(parent).some((owner) => mixins.has(owner))) adaptedClassOf(parent as Class);
  const rules = rulesOf(type);
  const names = new Set([
    ...rules.map((rule) => rule.propertyName),
    ...transformedProperties(type),
  ]);
  if (names.size === 0) return undefined;
  warnOfLostFields(type, rules);
  const properties = [...names].map((property, index) => {
    const own = rules.filter(({ propertyName }) => propertyName === property);
    return propertyOf(type, property, own, index);
  });
  const { ignored } = modelOf(type);
  const adapted = properties.filter(
    (one) => !one.isMoved && !isOmitted(type, one) && !ignored.has(one.field.property),
  );
  const fields = adapted.map(({ field }) => field);
  const readAsSent = new Set(properties.filter(expectsText).map(({ field }) => field.property));
  defineExternalModel(type, { fields, readAsSent });
  return new Map(properties.map((one) => [one.field.property, one]));
}

/** What class-validator and class-transformer declare about a class, if anything. */
export function adaptedClassOf(type: Class): AdaptedClass | undefined {
  if (!classes.has(type)) classes.set(type, describeClass(type));
  return classes.get(type);
}

/** Whether a class of theirs is, or may be, anywhere in the type. Describes each that it finds. */
export function holdsAdaptedClass(root: ValueType): boolean {
  const types = new Set([root]);
  let holds = false;
  for (const type of types) {
    holds ||= innermostType(type).kind === 'unknown';
    for (const owner of classesOf(type)) {
      const adapted = adaptedClassOf(owner);
      holds ||= adapted !== undefined;
      adapted?.forEach(({ field }) => types.add(field.type));
      modelOf(owner).fields.forEach((field) => types.add(field.type));
    }
  }
  return holds;
}
