import { type Errors, Validator } from 'express-databinder';
import { idOf } from '../http/by-id';
import { Customer } from './customer';
import type { CustomerRepository } from './customer-repository';

/** The one error for a taken address, whether the validator or the unique index finds it. */
export function rejectTakenEmail(errors: Errors): void {
  errors.rejectValue('email', 'email.taken');
}

/** No other customer may have the address, in any letter case. */
export function uniqueEmail(customers: CustomerRepository): Validator<Customer> {
  return Validator.forInstanceOf(Customer, async ({ email }, errors, { request }) => {
    // Validators also run after other errors, and a bad address must not reach the database.
    if (email === undefined || errors.hasFieldErrors('email')) return;
    const owner = await customers.findByEmail(email);
    if (owner && owner.id !== idOf(request)) rejectTakenEmail(errors);
  });
}
