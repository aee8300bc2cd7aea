import { dtoOf, type FieldType, form, mapOf, type UploadedFile } from 'express-databinder';
import multer from 'multer';
import { describe, expect, it } from 'vitest';
import { echo, serve } from '../../support/http';

const Row = dtoOf('Row', { sku: String });
const contentOf = (file: UploadedFile): unknown => JSON.parse(file.buffer.toString());

describe('a converter for a JSON file', () => {
  const upload = (route: Parameters<typeof serve>[0], content: unknown) =>
    serve(route)
      .post('/')
      .attach('data', Buffer.from(JSON.stringify(content)), 'data.json');

  it.each<[string, FieldType, unknown]>([
    ['an object', Row, { sku: 'A1' }],
    ['a list', [Row], [{ sku: 'A1' }]],
    ['a map', mapOf(Row), { a: { sku: 'A1' } }],
    ['a string', String, 'A1'],
  ])("gets an earlier multer's file, for %s", async (_, type, data) => {
    const binding = form(
      { data: type },
      {
        initBinder: (binder) =>
          binder.registerConverter('data', (sent) => contentOf([sent].flat()[0] as UploadedFile)),
      },
    );
    const response = await upload(
      (app) => app.post('/', multer().single('data'), binding, echo),
      data,
    );
    expect(response.body).toEqual({ data });
  });

  it('gets the string if the form is read without multer', async () => {
    const binding = form(
      { data: Row },
      {
        initBinder: (binder) => binder.registerConverter('data', (sku) => ({ sku })),
      },
    );
    const response = await upload((app) => app.post('/', binding, echo), [1]);
    expect(response.body).toEqual({ data: { sku: '[1]' } });
  });
});
