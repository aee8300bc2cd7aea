import * as v from 'valibot';
import { isAvailable, PLANS } from '../../sign-up/classes.js';
import { contenderFor, integer, text } from '../valibot.js';

const signUp = v.pipe(
  v.object({
    id: v.pipe(v.string(), v.uuid()),
    email: v.pipe(v.string(), v.email()),
    website: v.pipe(v.string(), v.url(), v.regex(/^https?:/)),
    startsAt: v.pipe(v.string(), v.isoTimestamp(), v.toDate()),
    plan: v.picklist(PLANS),
    age: integer(18, 120),
    username: v.pipe(v.string(), v.minLength(3), v.maxLength(20), v.check(isAvailable)),
    displayName: text(2, 80),
    password: text(8, 72),
    confirmPassword: v.string(),
    interests: v.pipe(v.array(text(2, 30)), v.maxLength(10)),
  }),
  v.forward(
    v.check(({ password, confirmPassword }) => password === confirmPassword),
    ['confirmPassword'],
  ),
);

/** The schema, with a rule across fields whose error goes to the second. */
export const create = () => contenderFor(signUp);
