import * as z from 'zod';

export const check = z.object({
  name: z.string().regex(/\S/).min(3),
  email: z.email().optional(),
  age: z.coerce.number().int().min(18).optional(),
})['~standard'].validate;
