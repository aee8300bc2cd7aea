import {
  dtoOf,
  Email,
  Field,
  Integer,
  LocalDate,
  Normalize,
  NotBlank,
  nullable,
  partialOf,
  Past,
  required,
  Schema,
  Size,
} from 'express-databinder';
import { StorableDate, StorableText } from '../database/storable';
import { pageOf } from '../http/paging';

/** A new customer. */
@Schema({
  examples: [{ name: 'Mary Somerville', email: 'mary@example.com', birthDate: '1980-12-26' }],
})
export class Customer {
  @NotBlank() @Size({ max: 80 }) @StorableText() name!: string;

  // An accent can be sent as part of its letter or after it, and both must be one address.
  @Normalize((email: string) => email.normalize('NFC'))
  @NotBlank()
  @Size({ max: 254 })
  @Email({ requireTld: true })
  @StorableText()
  email!: string;

  @Field(LocalDate) @Past() @StorableDate() birthDate?: string;
}

/** A stored customer, as the API shows it. */
export const CustomerView = dtoOf('CustomerView', {
  id: required(Integer, { readOnly: true }),
  name: String,
  email: String,
  birthDate: nullable(LocalDate),
});

/** A page of the customer list. */
export const CustomerPage = pageOf('CustomerPage', CustomerView);

/** A PATCH: the same rules, but `null` is refused, so that no field can be cleared. */
@Schema({ examples: [{ name: 'Ada Moreno-Diaz' }] })
export class CustomerChanges extends partialOf(Customer) {}
