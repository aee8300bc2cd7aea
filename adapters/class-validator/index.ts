import { type Adapter, assertKnownKeys } from '../../src/extension-api';
import { adaptedClassOf, holdsAdaptedClass } from './adapted-class';
import { ClassReader } from './class-reader';
import { describeField } from './field-schema';
import { graphCheck } from './graph-check';
import { type ClassValidatorOptions, OPTION_NAMES, settingsOf } from './options';
import { responseFields } from './response-fields';
import { transformerStorage } from './transformer-storage';

export type { ClassValidatorOptions } from './options';

/**
 * Makes the adapter for classes that have class-validator's and class-transformer's decorators.
 *
 * Nothing in class-validator's messages is read as a placeholder. Under `onto`, a key without a
 * decorator never changes a stored object, even with `whitelist: false`.
 *
 * A `@Transform` that throws gives a `typeMismatch`, because a client can cause that by sending a
 * number where it expects a string. An exception that has a `status` is passed on. A built-in rule
 * that a value makes throw, as a lone surrogate does in `@IsEmail`, fails. A rule of your own that
 * throws is a 500.
 *
 * In responses:
 *
 * - `@Expose`, `@Exclude`, `@Type` and `@Transform` apply, with the `groups`, `version`,
 *   `strategy`, `excludePrefixes` and `excludeExtraneousValues` of the adapter's
 *   `transformOptions`. On a moved field, `@Type` does not, and a `@Transform` only if it is
 *   `toPlainOnly`. Classes are planned once for each adapter, so keep it in a constant.
 * - A field's type comes from its rules, its `@Type` or the compiler. Without one, or after a
 *   `@Transform`, the schema allows any value, and a plain object is written whole unless `@Type`
 *   names its class.
 * - The schema requires a field that has a common rule, such as `@IsString`, and no `@IsOptional`.
 *   One with only `@Expose` may be `null`, and is optional without `requiredByDefault`.
 * - Without the adapter, a class with class-validator's rules on a field that has not moved throws,
 *   and class-transformer's decorators are not seen. So pass it as long as a class has an
 *   `@Exclude`.
 *
 * The two libraries cannot be stopped once they run, so their work is estimated first. An input
 * gets a 400 `bodyTooLarge` beyond roughly any one of these, or a mix of them. Moved fields do not
 * count, and a `bodyBytes` above 1 MiB raises the budget in proportion.
 *
 * - Keys in one object, or elements under `@ArrayUnique`: 14,000.
 * - DTOs with one field: 20,000.
 * - DTOs with five fields, each sent and with two rules: 11,000.
 * - DTOs with 30 optional fields, none of them sent: 8,000.
 * @example
 * const { body, query } = createBinding({ adapter: classValidator() });
 * app.post('/users', body(CreateUserDto), handler);
 */
export function classValidator(options: ClassValidatorOptions = {}): Adapter {
  assertKnownKeys('classValidator', options, OPTION_NAMES);
  const settings = settingsOf(options);
  // Throws at set-up if class-transformer's decorators cannot be seen.
  transformerStorage();
  return {
    library: 'class-validator',
    appliesTo: holdsAdaptedClass,
    handles: (type) => adaptedClassOf(type) !== undefined,
    reader: (table, own, planner) => new ClassReader(table, own, { settings, planner }),
    check: (type, order, planner) => graphCheck(type, order, planner, settings),
    describe: (request) => describeField(request, settings),
    writtenFields: (type, own) => responseFields(type, own, settings),
  };
}
