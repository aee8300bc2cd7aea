import { once } from 'node:events';
import type { Request } from 'express';
import { body, defineConstraint, Field, Validator } from 'express-databinder';
import { expect, test, vi } from 'vitest';
import { dto } from '../support/dto';
import { listen } from '../support/listen';

/** Posts three rows, and hangs up during the first lookup. Counts the lookups and the handler's calls. */
async function hangUp(route: (lookUp: () => Promise<true>) => unknown) {
  const client = new AbortController();
  let request: Request;
  const lookUp = vi.fn(async () => {
    client.abort();
    if (!request.socket.destroyed) await once(request.socket, 'close');
    return true as const;
  });
  const handler = vi.fn();
  let end: (error?: unknown) => void;
  const ended = new Promise((resolve) => (end = resolve));
  const url = await listen((app) => {
    app.use((req, _res, next) => ((request = req), next()));
    app.post('/', route(lookUp) as () => void, () => end(void handler()));
    app.use((error: unknown, _req: unknown, _res: unknown, _next: unknown) => end(error));
  });
  const init = {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    signal: client.signal,
  };
  await expect(
    fetch(url, { ...init, body: '[{"id":"a"},{"id":"b"},{"id":"c"}]' }),
  ).rejects.toThrow();
  expect(await ended).toMatchObject({ status: 400 });
  return [lookUp.mock.calls.length, handler.mock.calls.length];
}

test('no more async rules start once the client has hung up', async () => {
  const counts = await hangUp((isValid) => {
    const Known = defineConstraint({ name: 'Known', async: true, isValid });
    return body([dto({ id: { type: String, rules: [Known()] } })]);
  });
  expect(counts).toEqual([1, 0]);
});

test('nor do more validators', async () => {
  class Row {
    @Field(String) id?: string;
  }
  const counts = await hangUp((lookUp) =>
    body([Row], { validators: [Validator.forInstanceOf(Row, async () => void (await lookUp()))] }),
  );
  expect(counts).toEqual([1, 0]);
});
