import { ArkErrors, type } from 'arktype';
import { isAvailable, PLANS } from '../../sign-up/classes.js';

const signUp = type({
  id: 'string.uuid',
  email: 'string.email',
  website: type('string.url').and(/^https?:/),
  startsAt: 'string.date.iso',
  plan: type.enumerated(...PLANS),
  age: '18 <= number.integer <= 120',
  username: type('3 <= string <= 20').narrow(isAvailable),
  displayName: '2 <= string <= 80',
  password: '8 <= string <= 72',
  confirmPassword: 'string',
  interests: type('2 <= string <= 30').array().atMostLength(10),
}).narrow(
  ({ password, confirmPassword }, context) =>
    password === confirmPassword ||
    context.reject({ expected: 'the same as password', path: ['confirmPassword'] }),
);

const describe = ({ path, message }) => ({ path, message });

/** The date is converted afterwards, which is faster than a morph. */
export const create = () => ({
  validate(input) {
    const result = signUp(input);
    if (result instanceof ArkErrors) return result.issues.map(describe);
    return { ...result, startsAt: new Date(result.startsAt) };
  },
});
