import { integer, text } from '../order/rules.js';

/** Values on both sides of each rule. Every field must also be there, and not null. */
export const RULES = {
  id: {
    good: ['00000000-0000-4000-8000-000000000000'],
    bad: ['3f2b8c10', '3f2b8c1g-9d4e-4a7b-8c6d-0e5f7a9b1c2d', 7],
  },
  email: { good: ['a+b@mail.example.org'], bad: ['ada', 'ada@', 'a b@example.com', 7] },
  website: {
    good: ['https://example.com:8443/a%20b?c=d#e'],
    bad: ['example.com', 'https://', 'https://exa mple.com', 'ftp://example.com', 7],
  },
  startsAt: {
    good: ['2032-02-29T23:59:59.999Z'],
    bad: ['tomorrow', '2030-13-01T00:00:00.000Z', '2030-01-01T25:00:00.000Z'],
  },
  plan: { good: ['business'], bad: ['gold', 7] },
  age: integer(18, 120),
  username: { ...text(3, 20), bad: [...text(3, 20).bad, 'admin'] },
  displayName: text(2, 80),
  password: { ...text(8, 72), copyTo: 'confirmPassword' },
  confirmPassword: { good: [], bad: ['another password', 7] },
  interests: { good: [[], Array(10).fill('maps')], bad: [Array(11).fill('maps'), 7] },
  'interests.1': text(2, 30),
};
