import { standingsOf } from './standings.js';
import { table } from './table.js';

const LIST = new Intl.ListFormat('en');

/** `zod, z.compile after node:querystring` becomes `zod (z.compile)`, which reads better in a list. */
const nameOf = ({ label }) => label.replace(/, (.*?)(?: (?:and|after) .*)?$/, ' (`$1`)');

function whoIsAhead(standings) {
  const lines = standings
    .filter(({ ahead }) => ahead.length > 0)
    .map(({ title, ahead }) => `- ${title}: ${LIST.format(ahead.map(nameOf))}`);
  if (lines.length === 0) return 'No library measured is ahead by more than the noise.';
  return ['Ahead of this library by more than the noise:', '', ...lines].join('\n');
}

/** The README's figures: the whole route, and every library that is ahead of this one anywhere. */
export function headline(results) {
  const { route, rest } = standingsOf(results);
  const rows = route.map(({ title, ours, best }) => [title, ours.text, best.text, nameOf(best)]);
  return [
    table([['Work', 'express-databinder', 'Best peer', 'Which'], ...rows]),
    'The percentages are requests per second, against the same route with no checks.',
    whoIsAhead([...route, ...rest]),
  ].join('\n\n');
}
