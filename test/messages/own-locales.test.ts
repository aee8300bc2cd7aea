import {
  body,
  compile,
  createMessageSource,
  dtoOf,
  form,
  required,
  Size,
} from 'express-databinder';
import multer from 'multer';
import { describe, expect, it } from 'vitest';
import { echo, serve } from '../support/http';

const Note = dtoOf('Note', { text: required(String, Size({ min: 3 })) });

describe.each(['de', 'ca'])(
  "an app's locale file for %s that has only the broader key",
  (language) => {
    const nesting = multer({ limits: { fields: 10, fieldNestingDepth: 0 } }).any();
    const post = (path: string, messages: Record<string, string>) =>
      serve((app) => app.post('/json', body(Note), echo).post('/form', nesting, form(Note), echo), {
        locales: { [language]: messages },
      })
        .post(path)
        .set('Accept-Language', language);

    it('words malformed JSON', async () => {
      const response = await post('/json', { 'malformedBody.json': 'own' }).type('json').send('{');
      expect(response.body.errors).toMatchObject([
        { message: 'own', params: { line: 1, column: 2 } },
      ]);
    });

    it('words a field name that is too deep', async () => {
      const response = await post('/form', { tooDeep: 'own' }).field('tags[]', 'a');
      expect(response.body.errors).toMatchObject([{ message: 'own', field: 'tags[]' }]);
    });
  },
);

it.each([
  'needs {2,5} letters',
  'see {docs.example}',
  '{jakarta.validation.constraints.Size.message}',
])("shows a locale file's message %s as it is", (message) => {
  const [error] = compile(Note).bindSync({ text: 'a' }).getAllErrors();
  const source = createMessageSource({ locales: { en: { 'Size.text.min': message } } });
  expect(source.getMessage(error!, 'en')).toBe(message);
});

it('nests a message whose options are not JSON', () => {
  const messages = { en: { outer: 'needs $t(inner, {count: 2})', inner: 'letters' } };
  expect(createMessageSource({ messages }).getMessage('outer', null, 'en')).toBe('needs letters');
});
