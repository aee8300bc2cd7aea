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
