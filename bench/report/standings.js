import { OURS } from '../contenders/index.js';

const TWO_DIGITS = new Intl.NumberFormat('en', { maximumSignificantDigits: 2 });

// For each kind of figure: a cost, where less is better; its noise, as a share of it; and its text.
const amount = (key, unit) => (point) => ({
  cost: point[key],
  noise: point.spread ?? 0,
  text: `${TWO_DIGITS.format(point[key])} ${unit}`,
});
const micros = amount('micros', 'µs');
const share = (route) => ({
  cost: 1 / route.share,
  noise: route.noise,
  text: `${Math.round(route.share * 100)}%`,
});

const isPeer = ({ name, isLibrary, checksNothing }) =>
  !isLibrary && !checksNothing && name !== 'hand-written';

/** This library, the best peer, and the peers that are ahead by more than the noise of both. */
function standing(title, points, figureOf) {
  const all = points.map((point) => ({ ...point, ...figureOf(point) }));
  const ours = all.find(({ name }) => name === OURS);
  const peers = all.filter(isPeer).sort((a, b) => a.cost - b.cost);
  const ahead = peers.filter(
    ({ cost, noise }) => cost * (1 + noise) < ours.cost * (1 - ours.noise),
  );
  return { title, ours, best: peers[0], ahead };
}

/** Where this library stands after a full run: on the `route` of the headline, and on the `rest`. */
export function standingsOf(results) {
  const calls = (section) => results[section].comparisons[0].points;
  const task = (section, name = section) => results[section].tasks[name].points;
  const orders = (status) => results.http.routes.filter((route) => route.status === status);
  return {
    route: [
      standing('A route with a query and a page, over HTTP', results['http-page'].routes, share),
      standing('Writing that page of 20 rows', task('response'), micros),
      standing('Reading that query of 6 parameters', task('query'), micros),
      standing('Checking a sign-up of 11 fields', calls('sign-up'), micros),
      standing("A form's bundle, gzipped", results.bundle.sizes, amount('gzipped', 'kB')),
    ],
    rest: [
      standing('A URL-encoded form', task('query', 'form'), micros),
      standing('An order of 20 items', calls('valid'), micros),
      standing('That order with 10 errors', calls('errors'), micros),
      standing('A patch of that order', task('update'), micros),
      standing('That order over HTTP', orders(201), share),
      standing('400s over HTTP', orders(400), share),
      standing('Start-up', results['start-up'].totals, amount('millis', 'ms')),
    ],
  };
}
