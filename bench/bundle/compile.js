import { compile } from 'express-databinder/core';
import { SignUp } from './sign-up.ts';

export const check = compile(SignUp)['~standard'].validate;
