import { OURS } from '../contenders/index.js';
import { table } from './table.js';

const SHOWN = [
  OURS,
  'hand-written',
  'zod-compiled',
  'arktype',
  'valibot',
  'zod',
  'class-validator',
];
const TWO_DIGITS = new Intl.NumberFormat('en', { maximumSignificantDigits: 2 });
const LIST = new Intl.ListFormat('en');

const isPeer = ({ name, module, checksNothing }) =>
  module !== OURS && name !== 'hand-written' && !checksNothing;

/** `zod, z.compile` becomes `zod (z.compile)`, which reads better in a list. */
const nameOf = ({ label }) => label.replace(/, (.*)/, ' (`$1`)');

function whoIsAhead([title, { points }]) {
  const ahead = points.filter((point) => isPeer(point) && point.ratio < 1).map(nameOf);
  const who = ahead.length === 0 ? 'no library measured' : LIST.format(ahead);
  return `On ${title}, ${who} ${ahead.length > 1 ? 'are' : 'is'} faster.`;
}

/** The README's figures: a small table, and every library that is ahead of this one. */
export function headline(results) {
  const cases = Object.entries({
    'the sign-up': results['sign-up'].comparisons[0],
    'the order': results.valid.comparisons[0],
    'the errors': results.errors.comparisons[0],
  });
  const rows = SHOWN.map((name) => {
    const points = cases.map(([, one]) => one.points.find((point) => point.name === name));
    return [nameOf(points[0]), ...points.map(({ micros }) => TWO_DIGITS.format(micros))];
  });
  const head = ['µs per call', 'Sign-up, 11 fields', 'Order, 20 items', 'Order with 10 errors'];
  const share = Math.round(results.http.routes.find(({ name }) => name === OURS).share * 100);
  return [
    table([head, ...rows]),
    '',
    ...cases.map(whoIsAhead),
    `Over HTTP, a validated route serves ${share}% of the requests of one with \`express.json()\` alone.`,
  ].join('\n');
}
