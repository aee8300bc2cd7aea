import { defineConstraint } from 'express-databinder';

// Left to the database, these values would be a 500 or be changed in silence.

/** PostgreSQL refuses the NUL character, and UTF-8 cannot hold half of a surrogate pair. */
export const StorableText = defineConstraint({
  name: 'StorableText',
  types: ['string'],
  isValid: (text: string) => !/[\0\p{Surrogate}]/u.test(text),
});

/** ISO 8601 has a year 0000, and PostgreSQL has none. */
export const StorableDate = defineConstraint({
  name: 'StorableDate',
  isValid: (date: string) => date >= '0001-01-01',
});
