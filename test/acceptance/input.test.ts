import {
  bind,
  body,
  controllerAdvice,
  createBinding,
  type DataBinder,
  Field,
  FileSize,
  FileType,
  form,
  getBindingResult,
  Integer,
  LocalDate,
  Min,
  NotBlank,
  NotNull,
  UploadedFile,
  UUID,
  Valid,
} from 'express-databinder';
import multer from 'multer';
import { describe, expect, it } from 'vitest';
import { echo, problemsOf, serve } from '../support/http';

describe('mass assignment', () => {
  class Owner {
    @Field(Integer) id?: number;
    @NotBlank() name!: string;
  }

  it.each([
    ['a deny-list', (binder: DataBinder) => binder.setDisallowedFields('id')],
    ['an allow-list', (binder: DataBinder) => binder.setAllowedFields('name')],
  ])('keeps a sent id from being bound with %s', async (_, initBinder) => {
    const client = serve((app) =>
      app.post('/', body(Owner, { initBinder }), (req, res) => {
        res.json({ owner: req.body, suppressed: getBindingResult(req).getSuppressedFields() });
      }),
    );
    const response = await client.post('/').send({ id: 7, name: 'Ann' });
    expect(response.body).toEqual({ owner: { name: 'Ann' }, suppressed: ['id'] });
  });
});

it('reports a bad path parameter and a bad query in one response', async () => {
  class ById {
    @UUID() id!: string;
  }
  class Paging {
    @Field(Integer) page = 0;
  }
  const client = serve((app) => app.get('/rateplans/:id', bind({ params: ById, query: Paging })));
  const response = await client.get('/rateplans/not-a-uuid?page=x');
  expect(response.status).toBe(400);
  expect(response.body.errors).toMatchObject([
    { in: 'params', field: 'id', code: 'UUID' },
    { in: 'query', field: 'page', code: 'typeMismatch' },
  ]);
});

describe('a sign-up form', () => {
  class Address {
    @NotBlank() city!: string;
  }
  class SignUp {
    @NotBlank() name!: string;
    @Field(Integer) @Min(18) age?: number;
    @Valid() @NotNull() address!: Address;
  }
  const advice = controllerAdvice();
  const client = serve((app) =>
    app.post('/', form(SignUp, { onError: 'continue' }), async (req, res) => {
      const result = getBindingResult(req);
      if (!result.hasErrors()) return void res.json(req.body);
      const messages = await advice.messagesFor(req);
      const rows = ['name', 'age', 'address.city'].map(
        (field) => `${field}=${String(result.getFieldValue(field))}|${messages[field] ?? ''}`,
      );
      res.status(422).send(rows.join('\n'));
    }),
  );

  it('binds a dotted key to a nested object', async () => {
    const response = await client.post('/').send('name=Ann&age=30&address.city=Oslo');
    expect(response.body).toEqual({ name: 'Ann', age: 30, address: { city: 'Oslo' } });
  });

  it('is drawn again with each message and what was typed', async () => {
    const response = await client.post('/').send('name=Ann&age=abc&address.city=');
    expect(response.text.split('\n')).toEqual([
      'name=Ann|',
      'age=abc|must be a whole number',
      'address.city=|must be filled in',
    ]);
  });
});

it('reports a file of the wrong size and type beside the other errors', async () => {
  class Product {
    @NotBlank() name!: string;
    @Field(UploadedFile) @FileSize({ max: 1024 }) @FileType(['image/*']) image?: UploadedFile;
  }
  const client = serve((app) => app.post('/', multer().single('image'), form(Product), echo));
  const response = await client
    .post('/')
    .field('name', '')
    .attach('image', Buffer.alloc(1025), 'a.pdf');
  expect(response.status).toBe(400);
  expect(problemsOf(response)).toEqual(['name NotBlank', 'image FileSize', 'image FileType']);
  expect(response.body.errors[1].message).toBe('must not be larger than 1 KB');
});

it('reads a date format of its own for one controller only', async () => {
  class Trip {
    @Field(LocalDate) day!: string;
  }
  const binding = createBinding();
  const british = binding.controller({
    initBinder(binder) {
      binder.registerConverter(LocalDate, (text) => String(text).split('/').reverse().join('-'));
    },
  });
  const client = serve((app) => {
    app.post('/british', british.body(Trip), echo);
    app.post('/other', binding.controller().body(Trip), echo);
  });
  const post = (path: string, day: string) => client.post(path).send({ day });
  expect((await post('/british', '31/12/2030')).body).toEqual({ day: '2030-12-31' });
  expect(problemsOf(await post('/british', '31/02/2030'))).toEqual(['day typeMismatch']);
  expect(problemsOf(await post('/other', '31/12/2030'))).toEqual(['day typeMismatch']);
});
