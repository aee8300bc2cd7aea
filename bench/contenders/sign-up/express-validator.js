import { body } from 'express-validator';
import { isAvailable, PLANS } from '../../sign-up/classes.js';
import { contenderFor, text } from '../express-validator.js';

const chains = [
  body('id').isUUID(),
  body('email').isEmail(),
  body('website').isURL({ protocols: ['http', 'https'], require_protocol: true }),
  body('startsAt').isISO8601().toDate(),
  body('plan').isIn(PLANS),
  body('age').isInt({ min: 18, max: 120 }),
  text('username', 3, 20).custom(isAvailable),
  text('displayName', 2, 80),
  text('password', 8, 72),
  body('confirmPassword').custom((value, { req }) => value === req.body.password),
  body('interests').isArray({ max: 10 }),
  text('interests.*', 2, 30),
];

/** `toDate` changes the body, so each call gets a shallow copy. */
export function create() {
  const { validate } = contenderFor(chains);
  return { validate: (input) => validate({ ...input }) };
}
