import { isAvailable, PLANS, SignUp } from '../../sign-up/classes.js';
import { isInteger, isObject, isText } from '../hand-written.js';

const UUID = /^[\da-f]{8}-[\da-f]{4}-[1-8][\da-f]{3}-[89ab][\da-f]{3}-[\da-f]{12}$/i;
const EMAIL = /^[\w.+-]+@[\w-]+(?:\.[\w-]+)+$/;
const WEB_ADDRESS = /^https?:\/\/[\w.-]+(?::\d+)?(?:[/?#]\S*)?$/;
const INSTANT = /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(?:\.\d+)?Z$/;

const matches = (value, regexp) => typeof value === 'string' && regexp.test(value);
const isInterest = (value) => isText(value, 2, 30);

function validate(input) {
  if (!isObject(input)) return [{ path: '', message: 'must be an object' }];
  const { id, email, website, plan, age, username, displayName, password, interests } = input;
  const startsAt = new Date(matches(input.startsAt, INSTANT) ? input.startsAt : NaN);
  const problems = [];
  const signUp = new SignUp();
  if (matches(id, UUID)) signUp.id = id;
  else problems.push({ path: 'id', message: 'must be a UUID' });
  if (matches(email, EMAIL)) signUp.email = email;
  else problems.push({ path: 'email', message: 'must be an email address' });
  if (matches(website, WEB_ADDRESS)) signUp.website = website;
  else problems.push({ path: 'website', message: 'must be a URL' });
  if (!Number.isNaN(startsAt.getTime())) signUp.startsAt = startsAt;
  else problems.push({ path: 'startsAt', message: 'must be a date and time' });
  if (PLANS.includes(plan)) signUp.plan = plan;
  else problems.push({ path: 'plan', message: 'must be a plan' });
  if (isInteger(age, 18, 120)) signUp.age = age;
  else problems.push({ path: 'age', message: 'must be from 18 to 120' });
  if (isText(username, 3, 20) && isAvailable(username)) signUp.username = username;
  else problems.push({ path: 'username', message: 'must be available, with 3 to 20 characters' });
  if (isText(displayName, 2, 80)) signUp.displayName = displayName;
  else problems.push({ path: 'displayName', message: 'must have 2 to 80 characters' });
  if (isText(password, 8, 72)) signUp.password = password;
  else problems.push({ path: 'password', message: 'must have 8 to 72 characters' });
  if (input.confirmPassword === password) signUp.confirmPassword = password;
  else problems.push({ path: 'confirmPassword', message: 'must match password' });
  if (Array.isArray(interests) && interests.length <= 10 && interests.every(isInterest)) {
    signUp.interests = interests.slice();
  } else problems.push({ path: 'interests', message: 'must be up to 10 short strings' });
  return problems.length > 0 ? problems : signUp;
}

/** Straight-line code for this one form, with simple patterns and fixed messages. */
export const create = () => ({ validate });
