import * as z from 'zod';
import { isAvailable, PLANS } from '../../sign-up/classes.js';
import { contenderFor, text } from '../zod.js';

const signUp = z
  .object({
    id: z.uuid(),
    email: z.email(),
    // Faster than the option `protocol`, for which zod builds a URL object.
    website: z.url().regex(/^https?:/),
    startsAt: z.iso.datetime(),
    plan: z.enum(PLANS),
    age: z.int().min(18).max(120),
    username: text(3, 20).refine(isAvailable, 'is reserved'),
    displayName: text(2, 80),
    password: text(8, 72),
    confirmPassword: z.string(),
    interests: z.array(text(2, 30)).max(10),
  })
  .refine(({ password, confirmPassword }) => password === confirmPassword, {
    path: ['confirmPassword'],
    message: 'must match password',
  });

/** The date is converted afterwards, in zod's copy, which is faster than a `transform`. */
export function create(options) {
  const { validate } = contenderFor(signUp, options);
  return {
    validate(input) {
      const result = validate(input);
      if (!Array.isArray(result)) result.startsAt = new Date(result.startsAt);
      return result;
    },
  };
}
