import { type Class, classOfInstance, isPlainObject, isThenable, setOwn } from '../declare/class';
import { isDecorated } from '../declare/field-model';
import { type Location, stepInto } from '../errors/location';
import { viewOf } from './invoke';
import type { ValidateFunction } from './validator';

interface Issue {
  readonly message: string;
  readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[] | undefined;
}

interface Result {
  readonly issues?: readonly Issue[] | undefined;
}

/** As much of a Standard Schema as is needed to run it. */
export interface ForeignSchema {
  readonly '~standard': { readonly validate: (value: unknown) => Result | Promise<Result> };
}

/** Schemas tell an absent key from an `undefined` one, and some want object literals. */
function asPlainData(value: unknown, type: Class, copies = new Map<unknown, unknown>()): unknown {
  if (typeof value !== 'object' || value === null) return value;
  const isDto = value instanceof type || isDecorated(classOfInstance(value));
  if (!isDto && !Array.isArray(value) && !isPlainObject(value)) return value;
  if (copies.has(value)) return copies.get(value);
  const copy = (Array.isArray(value) ? new Array(value.length) : {}) as Record<string, unknown>;
  copies.set(value, copy);
  for (const [key, inner] of Object.entries(value)) {
    if (inner !== undefined) setOwn(copy, key, asPlainData(inner, type, copies));
  }
  return copy;
}

/** Reports a schema's issues as errors with the code `invalid` and the schema's own messages. */
export function validateWithSchema(type: Class, schema: ForeignSchema): ValidateFunction<unknown> {
  if (
    typeof (schema as Partial<ForeignSchema> | undefined)?.['~standard']?.validate !== 'function'
  ) {
    throw new TypeError(
      'Validator.fromSchema needs a Standard Schema, such as one of zod or Valibot.',
    );
  }
  return (target, errors) => {
    const view = viewOf(errors);
    const { run, base } = view;
    const start = view.locate('', base);
    const report = ({ issues = [] }: Result): void => {
      for (const { message, path = [] } of issues) {
        let location: Location = start;
        let isUnbound = false;
        for (const step of path) {
          const key = typeof step === 'object' ? step.key : step;
          location = stepInto(location, String(key));
          isUnbound ||=
            location.value === undefined && run.bindingErrorAt(location.place) !== undefined;
        }
        if (!isUnbound) view.rejectAt(base, location, { code: 'invalid', message, literal: true });
      }
    };
    const result = schema['~standard'].validate(asPlainData(target, type));
    return isThenable(result) ? result.then(report) : report(result);
  };
}
