import type express from 'express';
import { bound, createBinding, type FieldType, getBindingResult } from 'express-databinder';
import { problemsOf, serve } from './http';

export const BODIES = ['JSON', 'urlencoded', 'multipart'] as const;
export const SOURCES = [...BODIES, 'query', 'params', 'headers', 'cookies'] as const;
export type Source = (typeof SOURCES)[number];

type Options = Parameters<typeof createBinding>[0];

/** Sends text values through one source, and gives what the handler got, or else the errors. */
export async function sendThrough(
  source: Source,
  type: FieldType,
  values: Record<string, string>,
  options: Options = {},
) {
  const seen: { value?: unknown; suppressed?: string[] } = {};
  const part =
    source === 'JSON'
      ? 'body'
      : source === 'urlencoded' || source === 'multipart'
        ? 'form'
        : source;
  const middleware = createBinding(options)[part](
    type as never,
  ) as unknown as express.RequestHandler;
  const entries = Object.entries(values);
  const inPath = source === 'params' ? entries : [];
  const routes = (app: express.Express) =>
    app.post(`/at${inPath.map(([name]) => `/:${name}`).join('')}`, middleware, (req, res) => {
      seen.value = bound(req, type as never);
      seen.suppressed = getBindingResult(req).getSuppressedFields();
      res.end();
    });
  const request = serve(routes, { includeRejectedValue: true }).post(
    `/at${inPath.map(([, value]) => `/${encodeURIComponent(value)}`).join('')}`,
  );
  const pairs = entries.map(([name, value]) => `${name}=${encodeURIComponent(value)}`);
  if (source === 'JSON') request.send(values);
  else if (source === 'urlencoded') request.type('form').send(pairs.join('&'));
  else if (source === 'multipart') request.field(values);
  else if (source === 'query') request.query(values);
  else if (source === 'headers') request.set(values);
  else if (source === 'cookies') request.set('Cookie', pairs.join('; '));
  const response = await request;
  return { ...seen, response, problems: problemsOf(response) };
}
