import { library } from '../harness/library.js';
import { Available } from './available.js';
import { PLANS } from './classes.js';

const { dtoOf, Each, Email, enumOf, FieldsMatch, Integer, Range, required, Size, URL, UUID } =
  library;

/** The sign-up's class, declared without decorators. */
export const Dto = dtoOf(
  'SignUp',
  {
    id: required(String, UUID()),
    email: required(String, Email()),
    website: required(String, URL()),
    startsAt: Date,
    plan: enumOf(PLANS),
    age: required(Integer, Range({ min: 18, max: 120 })),
    username: required(String, Size({ min: 3, max: 20 }), Available()),
    displayName: required(String, Size({ min: 2, max: 80 })),
    password: required(String, Size({ min: 8, max: 72 })),
    confirmPassword: String,
    interests: required([String], Size({ max: 10 }), Each(Size({ min: 2, max: 30 }))),
  },
  FieldsMatch('password', 'confirmPassword'),
);
