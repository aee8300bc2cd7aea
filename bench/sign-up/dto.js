import { library } from '../harness/library.js';
import { decorate } from '../order/decorate.js';
import { Available } from './available.js';
import { PLANS, SignUp } from './classes.js';

const { Each, Email, enumOf, Field, FieldsMatch, Integer, NotNull, Range, Size, URL, UUID } =
  library;
const field = (type, ...rules) => [Field(type), NotNull(), ...rules];

/** The sign-up's class, with this library's rules on it. */
export const Dto = decorate(SignUp, {
  id: field(String, UUID()),
  email: field(String, Email()),
  website: field(String, URL()),
  startsAt: field(Date),
  plan: field(enumOf(PLANS)),
  age: field(Integer, Range({ min: 18, max: 120 })),
  username: field(String, Size({ min: 3, max: 20 }), Available()),
  displayName: field(String, Size({ min: 2, max: 80 })),
  password: field(String, Size({ min: 8, max: 72 })),
  confirmPassword: field(String),
  interests: field([String], Size({ max: 10 }), Each(Size({ min: 2, max: 30 }))),
});
FieldsMatch('password', 'confirmPassword')(SignUp);
