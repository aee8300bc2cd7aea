/** A form as apps have them, with formats, a list, a rule of the app's and one across fields. */
export class SignUp {
  id;
  email;
  website;
  startsAt;
  plan;
  age;
  username;
  displayName;
  password;
  confirmPassword;
  interests;
}

/** The values of `plan`. */
export const PLANS = ['free', 'team', 'business'];

const RESERVED = new Set(['admin', 'root', 'support']);

/** The app's own rule, which every contender calls. */
export const isAvailable = (username) => !RESERVED.has(username);
