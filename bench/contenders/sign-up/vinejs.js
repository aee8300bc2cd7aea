import vine from '@vinejs/vine';
import { isAvailable, PLANS } from '../../sign-up/classes.js';
import { contenderFor, number, text } from '../vinejs.js';

const available = vine.createRule((value, _options, field) => {
  if (!isAvailable(value)) field.report('is reserved', 'available', field);
});

const signUp = vine.create({
  id: vine.string().uuid(),
  email: vine.string().email(),
  website: vine.string().url({ protocols: ['http', 'https'], require_protocol: true }),
  startsAt: vine.date({ formats: ['iso8601'] }),
  plan: vine.enum(PLANS),
  age: number(18, 120).withoutDecimals(),
  username: text(3, 20).use(available()),
  displayName: text(2, 80),
  password: text(8, 72),
  confirmPassword: vine.string().sameAs('password'),
  interests: vine.array(text(2, 30)).maxLength(10),
});

/** A precompiled validator. */
export const create = () => contenderFor(signUp);
