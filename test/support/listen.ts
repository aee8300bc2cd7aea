import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import express from 'express';
import { controllerAdvice } from 'express-databinder';
import { onTestFinished } from 'vitest';

/** Serves these routes and the advice on a free loopback port until the test ends. Gives the URL. */
export async function listen(routes: (app: express.Express) => void) {
  const app = express();
  routes(app);
  const server = app.use(controllerAdvice()).listen(0, '127.0.0.1');
  // On a busy machine, the server could close a connection just as fetch uses it again.
  server.keepAliveTimeout = 0;
  await once(server, 'listening');
  onTestFinished(() => void server.close().closeAllConnections());
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
}
