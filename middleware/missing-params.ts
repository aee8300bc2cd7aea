import type { Request } from 'express';
import { warnOnce } from '../src/diagnostics/warnings';
import { wireKeyOf } from '../src/paths/path-keys';
import { Position } from '../src/positions/position';
import type { Run } from '../src/run/run';
import { type Incoming, sentParams } from './request-state';
import { isMock } from './sources/body/body-stream';

// `:id`, `*rest` and `:"my id"` in a path, and `(?<id>` in a regular expression.
const PARAMETER = /(?:[:*]|\(\?<)(?:([$_\p{ID_Start}][$\p{ID_Continue}]*)|"([^"]+)")/gu;

const checked = new WeakSet<object>();

/** An optional parameter that was left out is not in `req.params`, but is in the route's path. */
function parametersOf(incoming: Incoming): string[] {
  const route = incoming.request.route as { path?: Request['path'] | RegExp } | undefined;
  const matches = [...String(route?.path ?? '').matchAll(PARAMETER)];
  const inPath = matches.map(([, plain, quoted = '']) => plain ?? quoted);
  return [...new Set([...Object.keys(sentParams(incoming)), ...inPath])];
}

/**
 * Warns of a field that no request can fill, as `idd` on `/:id`. Routes may share a class with
 * optional fields, so such a field counts only if it has an error, or a parameter has no field.
 */
export function warnOfMissingParams(incoming: Incoming, run: Run): void {
  const { root } = run;
  if (root.part !== 'params' || (run.errorCount === 0 && checked.has(root))) return;
  checked.add(root);
  if (isMock(incoming.request)) return;
  const parameters = parametersOf(incoming);
  const fields = Position.root(root).fields.map(({ field }) => field);
  const declared = new Set(fields.map(({ wireName }) => wireName));
  const hasSpare = root.type.kind === 'object' && parameters.some((name) => !declared.has(name));
  const failed = run.errors.all.flatMap(({ detail }) =>
    detail.path.keys.slice(0, 1).map(wireKeyOf),
  );
  const missing = fields
    .filter(({ wireName, computed }) => !computed && !parameters.includes(wireName))
    .map(({ wireName }) => wireName)
    .filter((name) => hasSpare || failed.includes(name));
  if (missing.length === 0) return;
  const names = [...new Set(missing)].join(', ');
  const has = parameters.length > 0 ? `has only ${parameters.join(', ')}` : 'has no parameters';
  warnOnce(
    root,
    `params() declares ${names}, but the route ${has}. Rename the field or the parameter. ` +
      'A router sees the parameters of its parent only with mergeParams: true.',
  );
}
