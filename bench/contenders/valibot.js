// What the order and the sign-up share.
import * as v from 'valibot';

export const text = (min, max) => v.pipe(v.string(), v.minLength(min), v.maxLength(max));
export const integer = (min, max) =>
  v.pipe(v.number(), v.integer(), v.minValue(min), v.maxValue(max));

const describe = ({ path, message }) => ({ path, message });

/** `safeParse`, which throws nothing. */
export const contenderFor = (schema) => ({
  validate(input) {
    const result = v.safeParse(schema, input);
    return result.success ? result.output : result.issues.map(describe);
  },
});
