import type { Errors } from '../errors/errors';
import { FieldError } from '../errors/object-error';

const MAX_LISTED = 10;
const MAX_LISTED_LENGTH = 100;

/** Names fields and codes but no values, since an exception's message ends up in logs. */
export function summaryOf(errors: Errors): string {
  const all = errors.getAllErrors();
  const listed = all.slice(0, MAX_LISTED).map((error) => {
    const field = error instanceof FieldError ? error.field.slice(0, MAX_LISTED_LENGTH) : '';
    return `${field.replace(/\p{Cc}/gu, ' ')} ${error.code}`.trim();
  });
  if (all.length > MAX_LISTED) listed.push('…');
  return `Validation failed for '${errors.getObjectName()}': ${listed.join(', ')}`;
}
