import { randomUUID } from 'node:crypto';
import { Router } from 'express';
import {
  AssertTrue,
  type Binding,
  type BindingResult,
  controllerAdvice,
  Field,
  getBindingResult,
  UUID,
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
  @Field(String) @UUID() formId?: string;
}

/** A form that needs no script: on errors it is drawn again, with what was typed. */
export function signUpController(binding: Binding, customers: CustomerRepository): Router {
  const languages = Object.keys(messages);
  const advice = controllerAdvice({ messages, languages, locale: (req) => req.body?.language });
  const form = binding.form(SignUp, { validators: [uniqueEmail(customers)], onError: 'continue' });
  const router = Router();

  /** A double click sends the form twice, and the second finds the address taken by the first. */
  async function isRepeat(result: BindingResult<SignUp>): Promise<boolean> {
    const { formId, email } = result.getTarget() ?? {};
    const isOnlyTaken = result.getAllErrors().every(({ code }) => code === 'email.taken');
    return isOnlyTaken && !!formId && !!email && customers.signedUpWith(formId, email);
  }

  router.get('/', (_req, res) => {
    res.send(signUpPage(randomUUID()).markup);
  });

  router.post('/', form, async (req, res) => {
    const result = getBindingResult(req, SignUp);
    if (!result.hasErrors()) {
      try {
        const signUp = result.orThrow();
        await customers.create(signUp, signUp.formId);
      } catch (error) {
        if (!violates(error, 'unique_email')) throw error;
        rejectTakenEmail(result);
      }
    }
    if (!result.hasErrors() || (await isRepeat(result)))
      return res.redirect(303, `${req.baseUrl}/welcome`);
    const errors = await advice.messagesFor(req, result);
    const formId = errors.formId ? undefined : result.getTarget()?.formId;
    const page = signUpPage(formId, { result, errors, language: res.get('Content-Language') });
    res.status(400).send(page.markup);
  });

  router.get('/welcome', (_req, res) => {
    res.send(welcomePage().markup);
  });

  return router;
}
