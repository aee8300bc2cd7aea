import { type ClassTransformOptions, plainToInstance } from 'class-transformer';
import { validate, type ValidationError, type ValidatorOptions } from 'class-validator';

export type Options = ValidatorOptions & { transformOptions?: ClassTransformOptions };

function flatten(errors: ValidationError[], holder: string): string[] {
  return errors.flatMap(({ target, property, constraints = {}, children = [] }) => {
    const isEntry = Array.isArray(target) || target instanceof Map || target instanceof Set;
    const step = isEntry ? `[${property}]` : holder ? `.${property}` : property;
    const path = property === undefined ? holder : holder + step;
    const own = Object.keys(constraints).map((code) => `${path} ${code}`.trim());
    return [...own, ...flatten(children, path)];
  });
}

/** What the two libraries make of an input by themselves, with their errors as `field code`. */
export async function reference(type: new () => object, input: object, options: Options = {}) {
  const { transformOptions, ...rest } = options;
  const value = plainToInstance(type, structuredClone(input), transformOptions);
  const errors = await validate(value, { whitelist: true, ...rest });
  return { value, errors: flatten(errors, '').sort() };
}
