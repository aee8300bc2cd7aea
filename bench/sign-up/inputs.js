import { withChanges } from '../harness/changes.js';
import { PLANS } from './classes.js';

const PEOPLE = ['Ada Lovelace', 'Alan Turing', 'Grace Hopper', 'Edsger Dijkstra'];
const SITES = ['https://example.com', 'https://www.example.org/about', 'http://example.net/?p=7'];
const INTERESTS = ['chess', 'rowing', 'typography', 'bread', 'early music', 'maps'];

/** The JSON text of a sign-up, with the changes that {@link withChanges} takes. */
export function signUpText(seed = 0, changes = {}) {
  const displayName = PEOPLE[seed % PEOPLE.length];
  const [first, last] = displayName.toLowerCase().split(' ');
  const password = `correct horse ${seed} battery`;
  const signUp = {
    id: `3f2b8c1${seed}-9d4e-4a7b-8c6d-${seed}e5f7a9b1c2d`,
    email: `${first}.${last}${seed}@example.com`,
    website: SITES[seed % SITES.length],
    startsAt: new Date(Date.UTC(2030, seed, 3 * seed + 1, 9 + seed, 30)).toISOString(),
    plan: PLANS[seed % PLANS.length],
    age: 21 + 7 * seed,
    username: `${first}_${seed}`,
    displayName,
    password,
    confirmPassword: password,
    interests: INTERESTS.slice(seed % 3, (seed % 3) + 2 + (seed % 2) * 2),
  };
  return JSON.stringify(withChanges(signUp, changes));
}

/** The distinct bodies that a case takes in rotation. */
export const bodiesFor = () => Array.from({ length: 8 }, (_, seed) => signUpText(seed));
