import express from 'express';
import {
  type AdviceOptions,
  body,
  controllerAdvice,
  type FieldType,
  type Problem,
} from 'express-databinder';
import request from 'supertest';

/** A client for an app with these routes, the advice, and a last handler that shows what is left. */
export function serve(routes: (app: express.Express) => void, options?: AdviceOptions) {
  const app = express();
  routes(app);
  app.use(controllerAdvice(options));
  app.use(((error, _req, res, _next) => {
    res.status(500).json({ passedOn: error.message });
  }) as express.ErrorRequestHandler);
  return request(app);
}

/** A handler that answers with the bound body. */
export function echo(req: { body: unknown }, res: express.Response) {
  res.json(req.body);
}

/** Posts JSON to a route that binds the type and echoes it. */
export function postJson(
  type: FieldType,
  json?: string | object,
  route?: Parameters<typeof body>[1],
  advice?: AdviceOptions,
) {
  return serve((app) => app.post('/', body(type, route), echo), advice)
    .post('/')
    .type('json')
    .send(json);
}

/** A response's errors as `field code`, or just `code` for an object error. */
export function problemsOf(response: { body: Partial<Problem> }) {
  return (response.body.errors ?? []).map(({ field, code }) => (field ? `${field} ${code}` : code));
}
