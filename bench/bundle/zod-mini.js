import { en } from 'zod/locales';
import * as z from 'zod/mini';

// Without it, every message is "Invalid input".
z.config(en());

export const check = z.object({
  name: z.string().check(z.regex(/\S/), z.minLength(3)),
  email: z.optional(z.email()),
  age: z.optional(z.coerce.number().check(z.int(), z.gte(18))),
})['~standard'].validate;
