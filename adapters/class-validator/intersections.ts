import { TransformationType } from 'class-transformer';
import { getMetadataStorage, ValidateIf } from 'class-validator';
import type { Class } from '../../src/extension-api';
import { transformerStorage } from './transformer-storage';
import type { ValidatorRule } from './validator-rules';

/** What one class of an intersection declares about a property. */
export interface SourceProperty {
  readonly source: Class;
  readonly property: string;
  readonly rules: readonly ValidatorRule[];
  readonly isPartial: boolean;
}

const { PLAIN_TO_CLASS } = TransformationType;

function copyTransformers(target: Class, { source, property }: SourceProperty): void {
  const storage = transformerStorage();
  // A class inherits from the first source, so only the second's decorators are copied.
  if (target.prototype instanceof source) return;
  const typed = storage.findTypeMetadata(source, property);
  if (typed) storage.addTypeMetadata({ ...typed, target });
  const exposed = storage.findExposeMetadata(source, property);
  if (exposed) storage.addExposeMetadata({ ...exposed, target });
  const excluded = storage.findExcludeMetadata(source, property);
  if (excluded) storage.addExcludeMetadata({ ...excluded, target });
  const inherited = storage.findTransformMetadatas(target, property, PLAIN_TO_CLASS);
  // They are stored in the opposite order to that in which they are found.
  for (const one of storage.findTransformMetadatas(source, property, PLAIN_TO_CLASS).toReversed()) {
    if (!inherited.includes(one)) storage.addTransformMetadata({ ...one, target });
  }
}

/**
 * Gives a class from `intersectionOf` the decorators of both its sources. class-validator lets a
 * class's own rules for a property replace the inherited ones, so those are copied too.
 */
export function copyDecorators(target: Class, properties: readonly SourceProperty[]): void {
  for (const one of properties) {
    const { source, property, rules } = one;
    const emitted: unknown = Reflect.getMetadata('design:type', source.prototype, property);
    if (emitted) Reflect.defineMetadata('design:type', emitted, target.prototype, property);
    copyTransformers(target, one);
    for (const rule of rules) {
      const copy = Object.create(Object.getPrototypeOf(rule) as object) as ValidatorRule;
      getMetadataStorage().addValidationMetadata(Object.assign(copy, rule, { target }));
    }
    const isOptional = properties.every((other) => other.property !== property || other.isPartial);
    if (isOptional && rules.length > 0)
      ValidateIf((_, value) => value !== undefined, { always: true })(target.prototype, property);
  }
}
