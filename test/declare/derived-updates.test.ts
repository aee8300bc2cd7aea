import {
  body,
  type Class,
  controllerAdvice,
  Field,
  intersectionOf,
  Json,
  NotBlank,
  nullable,
  partialOf,
  Size,
} from 'express-databinder';
import { expect, test } from 'vitest';
import { echo, problemsOf, serve } from '../support/http';
import { captureWarnings } from '../support/results';

const patch = (type: Class, stored: object, changes: object) =>
  serve((app) => app.patch('/', body(type, { onto: () => stored }), echo, controllerAdvice()))
    .patch('/')
    .send(changes);

class Note {
  @NotBlank() title!: string;
  @Field(nullable(String)) text?: string | null;
  @Field(Json) extra?: Json;
}
class Login {
  @NotBlank() @Size({ min: 8 }) set password(_text: string) {}
}

test("nulls: 'ignore' keeps the stored values", async () => {
  const stored = { title: 'A', text: 'B', extra: { a: 1 } };
  const changes = { title: null, text: null, extra: null };
  await patch(partialOf(Note, { nulls: 'ignore' }), stored, changes).expect(200, stored);
});

test('a setter without a getter is checked only if it is sent', async () => {
  const warnings = captureWarnings();
  const type = intersectionOf(Note, Login);
  await patch(type, { title: 'A' }, { title: 'B' }).expect(200, { title: 'B' });
  expect(problemsOf(await patch(type, { title: 'A' }, { password: 'x' }))).toEqual([
    'password Size',
  ]);
  expect(warnings).toEqual([]);
});
