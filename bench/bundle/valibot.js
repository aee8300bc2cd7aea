import * as v from 'valibot';

export const check = v.object({
  name: v.pipe(v.string(), v.regex(/\S/), v.minLength(3)),
  email: v.optional(v.pipe(v.string(), v.email())),
  age: v.optional(v.pipe(v.unknown(), v.toNumber(), v.integer(), v.minValue(18))),
})['~standard'].validate;
