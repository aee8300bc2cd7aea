import 'reflect-metadata';
import { Type } from 'class-transformer';
import * as cv from 'class-validator';
import { decorate } from '../../order/decorate.js';
import { isAvailable, PLANS, SignUp } from '../../sign-up/classes.js';
import { contenderFor, range } from '../class-validator.js';

const rule = (name, validate) =>
  cv.ValidateBy({ name, validator: { validate } }, { message: `must be ${name}` });

decorate(SignUp, {
  id: [cv.IsUUID()],
  email: [cv.IsEmail()],
  website: [cv.IsUrl({ protocols: ['http', 'https'], require_protocol: true })],
  startsAt: [cv.IsDate(), Type(() => Date)],
  plan: [cv.IsIn(PLANS)],
  age: [cv.IsInt(), ...range(18, 120)],
  username: [cv.Length(3, 20), rule('available', isAvailable)],
  displayName: [cv.Length(2, 80)],
  password: [cv.Length(8, 72)],
  confirmPassword: [rule('the same', (value, { object }) => value === object.password)],
  interests: [cv.ArrayMaxSize(10), cv.Length(2, 30, { each: true })],
});

/** The class, with two rules of the app's. */
export const create = () => contenderFor(SignUp);
