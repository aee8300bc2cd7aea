import { Email, Field, LocalDate, NotBlank, partialOf, Past, Size } from 'express-databinder';
import { StorableDate, StorableText } from '../database/storable';

/** A new customer. */
export class Customer {
  @NotBlank() @Size({ max: 80 }) @StorableText() name!: string;
  @NotBlank() @Size({ max: 254 }) @Email() @StorableText() email!: string;
  @Field(LocalDate) @Past() @StorableDate() birthDate?: string;
}

/** A PATCH: the same rules, for only the fields that are sent. */
export const CustomerChanges = partialOf(Customer);
