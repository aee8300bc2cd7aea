import {
  anyOfType,
  type Class,
  classesOf,
  type Constraint,
  Default,
  type FieldModel,
  findDescriptor,
  isContainer,
  isPlainObject,
  type JsonSchema,
  listType,
  modelOf,
  objectType,
  UNKNOWN,
  type ValueType,
  type WrittenField,
} from '../../src/extension-api';
import { adaptedClassOf, type AdaptedProperty, isOmitted } from './adapted-class';
import { isStated, keywordsOf } from './field-schema';
import type { AdapterSettings } from './options';
import { transformerStorage } from './transformer-storage';
import { isCondition, isCustomCondition, isNested, rulesOf } from './validator-rules';
import {
  type ClassTransformOptions,
  type ExposeOptions,
  TransformationType,
} from 'class-transformer';
import type { TransformMetadata } from 'class-transformer/types/interfaces';

const { CLASS_TO_PLAIN } = TransformationType;

/** Whether an `@Expose` or a `@Transform` holds for the adapter's groups and version. */
function isSelected(
  { groups = [], since = -Infinity, until = Infinity }: ExposeOptions = {},
  { groups: selected = [], version }: ClassTransformOptions,
): boolean {
  if (version !== undefined && (version < since || version >= until)) return false;
  return groups.length === 0 || groups.some((group) => selected.includes(group));
}

/** The options of the property's `@Expose`, if it has one that holds for responses. */
function exposureOf(type: Class, property: string): ExposeOptions | undefined {
  const storage = transformerStorage();
  if (!storage.getExposedProperties(type, CLASS_TO_PLAIN).includes(property)) return undefined;
  return storage.findExposeMetadata(type, property).options;
}

/** Whether `instanceToPlain` leaves the property out. */
function isHidden(type: Class, property: string, options: ClassTransformOptions): boolean {
  const storage = transformerStorage();
  const declared = storage.getStrategy(type);
  const strategy = declared === 'none' ? options.strategy : declared;
  const needsExpose = options.excludeExtraneousValues === true || strategy === 'excludeAll';
  return (
    (needsExpose && !exposureOf(type, property)) ||
    storage.getExcludedProperties(type, CLASS_TO_PLAIN).includes(property) ||
    !isSelected(storage.findExposeMetadata(type, property)?.options, options) ||
    (options.excludePrefixes ?? []).some((prefix) => property.startsWith(prefix))
  );
}

function transformsOf(
  type: Class,
  property: string,
  options: ClassTransformOptions,
): TransformMetadata[] {
  return transformerStorage()
    .findTransformMetadatas(type, property, CLASS_TO_PLAIN)
    .filter((transform) => isSelected(transform.options, options));
}

function transformed(
  transforms: readonly TransformMetadata[],
  given: unknown,
  obj: object,
  options: ClassTransformOptions,
): unknown {
  return transforms.reduce(
    (value, { transformFn, propertyName: key }): unknown =>
      transformFn({ value, key, obj, type: CLASS_TO_PLAIN, options }),
    given,
  );
}

/** Converts a value as `@Type` does. A plain object gets the class, so that only its fields are written. */
function asType(named: unknown, value: unknown): unknown {
  if (value === undefined || value === null || typeof named !== 'function') return value;
  if (Array.isArray(value) || value instanceof Set)
    return Array.from(value, (one) => asType(named, one));
  if (value instanceof Map)
    return new Map(Array.from(value, ([key, one]) => [key, asType(named, one)]));
  if (named === String || named === Number || named === Boolean)
    return (named as (value: unknown) => unknown)(value);
  if (named === Date) return new Date(value as string);
  if (!isPlainObject(value) || named === Object) return value;
  return Object.create(named.prototype as object, Object.getOwnPropertyDescriptors(value));
}

/** The type of a field in a response. `unknown` leaves it to each value. */
function responseType(owner: Class, { field, rules }: AdaptedProperty): ValueType {
  const { type, property } = field;
  const emitted: unknown = Reflect.getMetadata('design:type', owner.prototype as object, property);
  // The adapter's `json` stands for a value that it knows nothing about.
  const known = (one: ValueType): ValueType => (one.kind === 'json' ? UNKNOWN : one);
  if (isContainer(type)) return { ...type, element: known(type.element) };
  const hasClass = typeof emitted === 'function' && emitted !== Object;
  if (
    type.kind === 'unknown' &&
    hasClass &&
    !transformerStorage().findTypeMetadata(owner, property)
  )
    return objectType(emitted as Class);
  if (hasClass || rules.length > 0 || known(type).kind === 'unknown') return known(type);
  // `@Type` alone does not say whether the field holds one value or a list.
  return anyOfType([type, listType(type)]);
}

/** A constraint that is never run, and only carries keywords to the schema. */
function stating(schema: JsonSchema, scope: Constraint['scope']): Constraint[] {
  if (Object.keys(schema).length === 0) return [];
  const definition = { name: 'class-validator', schema };
  return [
    { definition, scope, attributes: {}, groups: [Default], message: undefined, when: undefined },
  ];
}

/** A field that only their decorators declare. */
function theirField(
  owner: Class,
  adapted: AdaptedProperty,
  settings: AdapterSettings,
): WrittenField {
  const { field, isPartial } = adapted;
  const { property } = field;
  const options = settings.transformer;
  const exposure = exposureOf(owner, property);
  const transforms = transformsOf(owner, property, options);
  const typed = transformerStorage().findTypeMetadata(owner, property);
  // The rules describe the value before a `@Transform` has changed it.
  const rules = rulesOf(owner, settings.validator).filter(
    (rule) => rule.propertyName === property && !rule.validateIf && transforms.length === 0,
  );
  const stated = rules.some(isCustomCondition) ? [] : rules.filter(isStated);
  const isOptional = rules.some(isCondition);
  const type = transforms.length > 0 ? UNKNOWN : responseType(owner, adapted);
  const hasClass = classesOf(type).length > 0;
  const isMethod = typeof findDescriptor(owner, property)?.value === 'function';
  return {
    ...field,
    wireName: exposure?.name ?? property,
    type: { ...type, nullable: isOptional || (stated.length === 0 && !rules.some(isNested)) },
    computed: field.computed || isMethod,
    required: isOptional || isPartial ? false : stated.length > 0 || undefined,
    constraints: [
      ...stating(keywordsOf(stated.filter(({ each }) => !each)), []),
      ...stating(keywordsOf(stated.filter(({ each }) => each)), ['each']),
    ],
    convert(given, object) {
      if (given === undefined && !exposure) return undefined;
      const held: unknown = isMethod && typeof given === 'function' ? given.call(object) : given;
      const value = transformed(transforms, held, object, options);
      if (!typed || typed.options.discriminator || hasClass) return value;
      const help = { object, property, newObject: {} };
      return asType(typed.typeFunction?.(help) ?? typed.reflectedType, value);
    },
  };
}

/** A field that has moved to this library. A `@Transform` that is also meant for input stays there. */
function movedField(owner: Class, field: FieldModel, options: ClassTransformOptions): WrittenField {
  const transforms = transformsOf(owner, field.property, options).filter(
    (transform) => transform.options.toPlainOnly,
  );
  return {
    ...field,
    wireName: exposureOf(owner, field.property)?.name ?? field.wireName,
    convert: (value, row) =>
      value === undefined ? value : transformed(transforms, value, row, options),
  };
}

/** The fields that either library declares, under the names and with the values of `instanceToPlain`. */
export function responseFields(
  type: Class,
  own: readonly FieldModel[],
  settings: AdapterSettings,
): WrittenField[] {
  const { ignored } = modelOf(type);
  const theirs = [...(adaptedClassOf(type)?.values() ?? [])].filter((adapted) => {
    const { property } = adapted.field;
    const descriptor = findDescriptor(type, property);
    if (adapted.isMoved || ignored.has(property) || isOmitted(type, adapted)) return false;
    // Without `@Expose`, a getter or a method is a rule and not data, and a lone setter has no value.
    const isData = !descriptor || (descriptor.get !== undefined && descriptor.set !== undefined);
    return isData || exposureOf(type, property) !== undefined;
  });
  return [
    ...own.map((field) => movedField(type, field, settings.transformer)),
    ...theirs.map((adapted) => theirField(type, adapted, settings)),
  ].filter(({ property }) => !isHidden(type, property, settings.transformer));
}
