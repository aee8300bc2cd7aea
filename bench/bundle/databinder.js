import { toStandardSchema } from 'express-databinder/core';
import { SignUp } from './sign-up.ts';

export const check = toStandardSchema(SignUp)['~standard'].validate;
