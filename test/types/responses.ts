import express, { type RequestHandler, type Response } from 'express';
import {
  bind,
  body,
  createBinding,
  dtoOf,
  Field,
  Integer,
  nullable,
  omitOf,
  operation,
  params,
  required,
  responds,
  toStandardSchema,
  UploadedFile,
} from 'express-databinder';
import { expectTypeOf } from 'vitest';

class User {
  @Field(Integer) id!: number;
  @Field(String) name!: string;
  @Field(Date) seen?: Date;
}
class ById {
  @Field(Integer) id!: number;
}
const Refusal = dtoOf('Refusal', { reason: String });
declare const authenticate: RequestHandler;
declare const row: { id: bigint; name: string; seen: Date | null; hash: string };

const app = express();
const api = createBinding({ naming: 'snake_case', validateResponses: true }).controller({});

app.post('/users', body(User), responds({ 201: User, 409: Refusal, 404: 'None' }), (req, res) => {
  expectTypeOf(req.body).toEqualTypeOf<User>();
  res.status(201).location('/users/1').json(req.body);
  res.json(row);
  res.jsonp(row);
  res.send(row);
  res.status(409).json({ reason: 'taken' });
  // @ts-expect-error It is none of the declared types.
  res.json({ nope: 1 });
  // @ts-expect-error The type holds after a status.
  res.status(201).json({ id: 1 });
  // @ts-expect-error It holds for send.
  res.send({ id: true, name: 'Ada' });
  // @ts-expect-error The promise is not awaited.
  res.json(Promise.resolve(row));
  // @ts-expect-error It is a list.
  res.json([row]);
  // @ts-expect-error The type is not nullable.
  res.json(null);
});

app.put(
  '/users/:id',
  api.responds({ 200: [User] }),
  operation({}),
  api.bind({ params: ById, body: User }),
  async (req, res) => {
    expectTypeOf(req.params.id).toEqualTypeOf<number>();
    expectTypeOf(req.body).toEqualTypeOf<User>();
    res.json([req.body, row]);
    // @ts-expect-error It is not a list.
    res.json(row);
  },
);

express.Router().get('/:name', responds({ 200: nullable({ count: Integer }) }), (req, res) => {
  expectTypeOf(req.params.name).toEqualTypeOf<string>();
  res.json(null);
  // @ts-expect-error A count is a number.
  res.json({ count: 'many' });
});

app.route('/users/:id').get(params(ById), responds({ 200: User, 204: 'Nothing' }), (req, res) => {
  expectTypeOf(req.params.id).toEqualTypeOf<number>();
  res.send('<p>Ada</p>');
  res.send(Buffer.from('Ada'));
  res.status(204).send();
  res.sendStatus(204);
  // @ts-expect-error A name is needed.
  res.json({ id: 1 });
});

app.get('/photo', responds({ 200: UploadedFile }), (_req, res) => void res.send(new Uint8Array(1)));

// In dtoOf, the compiler sees that a write-only field is not needed. With a decorator, it cannot.
const Account = dtoOf('Account', { id: Integer, pin: required(String, { writeOnly: true }) });
class Login {
  @Field(Integer) id!: number;
  @Field(String, { writeOnly: true }) pin!: string;
}
app.get('/account', responds({ 200: Account }), (_req, res) => void res.json({ id: 1 }));
app.get(
  '/login',
  responds({ 200: omitOf(Login, ['pin']) }),
  (_req, res) => void res.json({ id: 1 }),
);
// @ts-expect-error The row lacks pin.
app.get('/login', responds({ 200: Login }), (_req, res) => void res.json({ id: 1 }));

// Beside a plain RequestHandler, the route compiles and keeps its request's types, but res.json takes anything.
app.post('/users', authenticate, bind({ body: User }), responds({ 201: User }), (req, res) => {
  expectTypeOf(req.body).toEqualTypeOf<User>();
  expectTypeOf(res.json).parameter(0).toBeAny();
});
app.get('/me', responds({ 200: User }), (_req, res: Response) => void res.json(row));
app.use(responds({ '4XX': Refusal }));
app.use('/users', authenticate, responds({ default: 'Failed' }), express.Router());

// @ts-expect-error There is no such option.
responds({ 200: User }, { validate: true });
// @ts-expect-error Only a binding and responds have this option.
body(User, { validateResponses: true });
// @ts-expect-error A binding's serialize is typed as the plain one is.
api.serialize(User, { id: 1 });

type Checked = NonNullable<ReturnType<typeof toStandardSchema<typeof User>>['~standard']['types']>;
expectTypeOf<Checked['output']>().toEqualTypeOf<User>();
// @ts-expect-error It takes property names, so it has no naming.
toStandardSchema(User, { naming: 'snake_case' });
