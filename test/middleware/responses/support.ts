import { Ajv2020 } from 'ajv/dist/2020.js';
import addFormats from 'ajv-formats';
import express, { type ErrorRequestHandler, type RequestHandler } from 'express';
import { Field, Integer, NotBlank, NotNull, type OpenApiDocument } from 'express-databinder';
import request from 'supertest';

export class User {
  @Field(Integer, { readOnly: true }) @NotNull() id!: number;
  @Field(String, { name: 'display_name' }) @NotBlank() name!: string;
  @Field(String, { writeOnly: true }) @NotBlank() password!: string;
}

export const ROW = { id: 7, name: 'Ada', password: 'secret', hash: 'secret' };
export const WRITTEN = { id: 7, display_name: 'Ada' };

export const INFO = { title: 'Test', version: '1' };

/** A handler that gives a value to `res.json`, whatever its type is. */
export const sending =
  (value: unknown, status = 200): RequestHandler =>
  (_req, res) =>
    void res.status(status).json(value);

/** An app with these routes. Its last handler shows the message of an error, and keeps the error. */
export function appWith(routes: (app: express.Express) => unknown) {
  const errors: Error[] = [];
  const app = express();
  routes(app);
  app.use(((error, _req, res, _next) => {
    errors.push(error);
    if (res.headersSent) res.end();
    else res.status(error.status ?? 500).json({ failed: error.message });
  }) as ErrorRequestHandler);
  return { app, errors, client: request(app) };
}

/** The response of a route that is made of these handlers. */
export const answerOf = (...handlers: unknown[]) =>
  appWith((app) => app.get('/', ...(handlers as RequestHandler[]))).client.get('/');

/** The body of that response. */
export const bodyOf = async (...handlers: unknown[]) => (await answerOf(...handlers)).body;

interface Described {
  $ref?: string;
  description?: string;
  content?: Record<string, { schema: object }>;
}

/** A response of a document, with its `$ref` followed. */
export function describedIn(
  { paths, components }: OpenApiDocument,
  method: string,
  path: string,
  status: number | string,
): Described | undefined {
  const stated: Described | undefined = paths[path]?.[method as 'get']?.responses[status];
  return stated?.$ref ? components.responses[stated.$ref.split('/').at(-1)!] : stated;
}

const ajv = addFormats(
  new Ajv2020({ strict: false, ownProperties: true, code: { optimize: false } }),
);

/** Gives the ways in which data misses a schema of a document. An unnamed key is one of them. */
export function checkerFor(schema: object, { components }: OpenApiDocument) {
  const closed = Object.entries(components.schemas).map(([name, one]) => [
    name,
    one.properties ? { additionalProperties: false, ...one } : one,
  ]);
  const fits = ajv.compile({ ...schema, components: { schemas: Object.fromEntries(closed) } });
  return (data: unknown) => (fits(data) ? [] : fits.errors);
}
