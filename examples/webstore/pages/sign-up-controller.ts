import { Router } from 'express';
import {
  AssertTrue,
  type Binding,
  controllerAdvice,
  Field,
  getBindingResult,
} from 'express-databinder';
import { Customer } from '../customers/customer';
import type { CustomerRepository } from '../customers/customer-repository';
import { rejectTakenEmail, uniqueEmail } from '../customers/unique-email';
import { violates } from '../database/violations';
import { messages } from '../messages/index';
import { signUpPage, welcomePage } from './sign-up-page';

class SignUp extends Customer {
  // A browser does not send an unticked checkbox, so the default is what gets checked.
  @Field(Boolean) @AssertTrue() acceptsTerms = false;
  @Field(String) language?: string;
}

/** A form that needs no script: on errors it is drawn again, with what was typed. */
export function signUpController(binding: Binding, customers: CustomerRepository): Router {
  const advice = controllerAdvice({ messages, locale: (req) => req.body?.language });
  const form = binding.form(SignUp, { validators: [uniqueEmail(customers)], onError: 'continue' });
  const router = Router();

  router.get('/', (_req, res) => {
    res.send(signUpPage().markup);
  });

  router.post('/', form, async (req, res) => {
    const result = getBindingResult(req, SignUp);
    if (!result.hasErrors()) {
      try {
        await customers.create(result.orThrow());
        return res.redirect(303, `${req.baseUrl}/welcome`);
      } catch (error) {
        if (!violates(error, 'unique_email')) throw error;
        rejectTakenEmail(result);
      }
    }
    const errors = await advice.messagesFor(req, result);
    const page = signUpPage({ result, errors, language: res.get('Content-Language') });
    res.status(400).send(page.markup);
  });

  router.get('/welcome', (_req, res) => {
    res.send(welcomePage().markup);
  });

  return router;
}
