import type { ClassTransformOptions } from 'class-transformer';
import type { ValidatorOptions } from 'class-validator';
import { Default, type GroupSet } from '../../src/extension-api';

/** The options of class-validator's `validate`, laid out as for NestJS's `ValidationPipe`. */
export interface ClassValidatorOptions extends ValidatorOptions {
  /** Removes the properties that have no decorator of either library. Default: `true`. */
  whitelist?: boolean;
  /** The options of class-transformer's `plainToInstance`. */
  transformOptions?: ClassTransformOptions;
}

/** The names of {@link ClassValidatorOptions}. */
export const OPTION_NAMES: readonly (keyof ClassValidatorOptions)[] = [
  'always',
  'dismissDefaultMessages',
  'enableDebugMessages',
  'forbidNonWhitelisted',
  'forbidUnknownValues',
  'groups',
  'skipMissingProperties',
  'skipNullProperties',
  'skipUndefinedProperties',
  'stopAtFirstError',
  'strictGroups',
  'transformOptions',
  'validationError',
  'whitelist',
];

/** What each of the two libraries is called with. */
export interface AdapterSettings {
  readonly validator: ValidatorOptions;
  readonly transformer: ClassTransformOptions;
}

/** Splits the options, and fills in their defaults. */
export function settingsOf({
  transformOptions,
  ...options
}: ClassValidatorOptions): AdapterSettings {
  // An error's path is found from its target. The advice decides if a client sees its value.
  const validationError = { target: true, value: true };
  return {
    validator: { ...options, whitelist: options.whitelist ?? true, validationError },
    transformer: { ...transformOptions },
  };
}

/** The options of `validate` for a binder's groups, which class-validator knows by their names. */
export function optionsFor({ validator }: AdapterSettings, groups: GroupSet): ValidatorOptions {
  const names = [...groups].flatMap((group) => (group === Default ? [] : [group.name]));
  if (names.length === 0) return validator;
  return {
    ...validator,
    groups: [...(validator.groups ?? []), ...names],
    // `always` adds the rules that name no group, which is what Default stands for.
    always: validator.always === true || groups.has(Default),
  };
}
