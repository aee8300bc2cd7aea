import { count, figure, percent } from './numbers.js';
import { table } from './table.js';

/** Routes that were loaded in the same rounds. The first is the one that the shares are of. */
export function routeTable(routes) {
  return table([
    ['Route', 'Status', 'Requests per second', 'Share', 'Server CPU per request, µs'],
    ...routes.map(({ label, status, rate, share, noise, cpu }, index) => [
      label,
      String(status),
      count(Math.round(rate)),
      index === 0 ? '100%' : `${percent(share)} ±${percent(share * noise)}`,
      figure(cpu),
    ]),
  ]);
}
