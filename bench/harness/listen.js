import { once } from 'node:events';

/** Serves an app on a free port of the loopback address, and gives its URL. */
export async function listen(app) {
  const server = app.listen(0, '127.0.0.1');
  await once(server, 'listening');
  return `http://127.0.0.1:${server.address().port}`;
}
