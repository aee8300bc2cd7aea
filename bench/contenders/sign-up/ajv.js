import Ajv from 'ajv';
import addFormats from 'ajv-formats';
import { isAvailable, PLANS } from '../../sign-up/classes.js';
import { describe, number, object, text } from '../ajv.js';

const formatted = (format) => ({ type: 'string', format });

const schema = object({
  id: formatted('uuid'),
  email: formatted('email'),
  website: { ...formatted('uri'), pattern: '^https?://.' },
  startsAt: formatted('date-time'),
  plan: { enum: PLANS },
  age: number('integer', 18, 120),
  username: { ...text(3, 20), format: 'available' },
  displayName: text(2, 80),
  password: text(8, 72),
  confirmPassword: { type: 'string', const: { $data: '1/password' } },
  interests: { type: 'array', maxItems: 10, items: text(2, 30) },
});

/** The formats are those of the mode `fast`, so the date is also checked as it is converted. */
export function create(options) {
  const ajv = new Ajv({ allErrors: true, $data: true, ...options });
  addFormats(ajv, { mode: 'fast', keywords: false }).addFormat('available', isAvailable);
  const isValid = ajv.compile(schema);
  return {
    validate(input) {
      if (!isValid(input)) return isValid.errors.map(describe);
      const startsAt = new Date(input.startsAt);
      if (Number.isNaN(startsAt.getTime())) return [{ path: 'startsAt', message: 'is no date' }];
      return { ...input, startsAt };
    },
  };
}
