import express, { type Request, type RequestHandler, type Response } from 'express';
import multer from 'multer';
import {
  bind,
  body,
  bound,
  controllerAdvice,
  cookies,
  createBinding,
  Field,
  form,
  getBindingResult,
  headers,
  Integer,
  Min,
  NotBlank,
  NotNull,
  params,
  query,
  type RouteOptions,
  type Unchecked,
  Validator,
} from 'express-databinder';
import { expectTypeOf } from 'vitest';

class Product {
  @NotBlank() name!: string;
  @Field(Number) @NotNull() @Min(0) unitPrice!: number;
  @Field(Integer) @Min(0) unitsInStock = 0;
}
class Paging {
  @Field(Integer) page = 1;
  @Field(String) sort?: string;
}
class ById {
  @Field(Integer) id!: number;
}
class Auth {
  @NotBlank() token!: string;
}
declare const authenticate: RequestHandler;
declare function log(req: Request, res: Response, next: () => void): void;

const stockLimit = Validator.forInstanceOf(
  Product,
  ({ unitPrice = 0, unitsInStock = 0 }, errors) => {
    if (unitPrice >= 1000 && unitsInStock > 99) errors.rejectValue('unitsInStock', 'stock.tooHigh');
  },
);
const products = createBinding({ validators: [] }).controller({
  initBinder(binder) {
    binder.addValidators(stockLimit);
  },
});
const app = express();

app.post('/products', products.body(Product, { validators: [stockLimit] }), (req, res) => {
  expectTypeOf(req.body).toEqualTypeOf<Product>();
  expectTypeOf(res).not.toBeAny();
  res.status(201).json(req.body);
});
app.use(controllerAdvice({ messages: { en: { 'stock.tooHigh': 'at most 99 at this price' } } }));

app.post('/list', body([Product]), (req) => void expectTypeOf(req.body).toEqualTypeOf<Product[]>());
app.post(
  '/beside',
  express.json(),
  body(Product),
  (req) => void expectTypeOf(req.body).toEqualTypeOf<Product>(),
);
app.post('/upload', multer().single('image'), form(Product), (req) => {
  expectTypeOf(req.body).toEqualTypeOf<Product>();
});
app.post('/guarded', authenticate, log, body(Product), (req) => {
  expectTypeOf(req.body).toEqualTypeOf<Product>();
});
app.post('/guarded-later', body(Product), authenticate, (req) => {
  expectTypeOf(req.body).toEqualTypeOf<Product>();
});
app.post('/draft', body(Product, { onError: 'continue' }), (req) => {
  expectTypeOf(req.body).toEqualTypeOf<Unchecked<Product>>();
  expectTypeOf(getBindingResult(req, Product).orThrow()).toEqualTypeOf<Product>();
});
app.put('/products/:id', body(Product), (req) => {
  expectTypeOf(req.body).toEqualTypeOf<Product>();
  expectTypeOf(req.params.id).toEqualTypeOf<string>();
});
app.get('/products', query(Paging), (req) => {
  expectTypeOf(req.query.page).toEqualTypeOf<number>();
  expectTypeOf(req.query.sort).toEqualTypeOf<string | undefined>();
  expectTypeOf(req.query).toExtend<Paging>();
});
app.get('/guarded/:id', authenticate, params(ById), query(Paging), (req) => {
  expectTypeOf(req.params.id).toEqualTypeOf<number>();
  expectTypeOf(req.query.page).toEqualTypeOf<number>();
});
app.get('/lenient', query(Paging, { onError: 'continue' }), (req) => {
  expectTypeOf(req.query.page).toEqualTypeOf<number | undefined>();
});
app.put('/in-turn/:id', params(ById), query(Paging), headers(Auth), body(Product), (req) => {
  expectTypeOf(req.params.id).toEqualTypeOf<number>();
  expectTypeOf(req.query.page).toEqualTypeOf<number>();
  expectTypeOf(req.body).toEqualTypeOf<Product>();
  expectTypeOf(bound(req, Auth)).toEqualTypeOf<Auth>();
});
express
  .Router()
  .route('/together/:id')
  .put(bind({ params: ById, query: Paging, headers: Auth, body: Product }), (req) => {
    expectTypeOf(req.params.id).toEqualTypeOf<number>();
    expectTypeOf(req.query.page).toEqualTypeOf<number>();
    expectTypeOf(req.body).toEqualTypeOf<Product>();
  });
app.post(
  '/headers-only',
  headers(Auth),
  (req) => void expectTypeOf(req.get('a')).toEqualTypeOf<string | undefined>(),
);

declare const flag: boolean;
declare const shared: RouteOptions<'reject'>;
app.post('/optional', body(Product, { optional: true }), (req) => {
  expectTypeOf(req.body).toEqualTypeOf<Product | undefined>();
});
app.post('/perhaps', form(Product, { optional: flag }), (req) => {
  expectTypeOf(req.body).toEqualTypeOf<Product | undefined>();
});
app.post('/not-optional', body(Product, { optional: false }), (req) => {
  expectTypeOf(req.body).toEqualTypeOf<Product>();
});
app.post('/shared-options', body(Product, shared), (req) => {
  expectTypeOf(req.body).toEqualTypeOf<Product>();
});
app.post('/optional-draft', body(Product, { optional: true, onError: 'continue' }), (req) => {
  expectTypeOf(req.body).toEqualTypeOf<Unchecked<Product> | undefined>();
});
app.post('/text', body(String, { consumes: ['text/plain'] }), (req) => {
  expectTypeOf(req.body).toEqualTypeOf<string>();
});
app.put(
  '/all/:id',
  bind({ params: ById, cookies: Auth, body: Product }, { optional: true }),
  (req) => {
    expectTypeOf(req.params.id).toEqualTypeOf<number>();
    expectTypeOf(req.body).toEqualTypeOf<Product | undefined>();
  },
);
app.get(
  '/cookies',
  cookies(Auth),
  (req) => void expectTypeOf(bound(req, Auth)).toEqualTypeOf<Auth>(),
);

declare function typedHandler(req: Request<{ id: string }, unknown, Product>, res: Response): void;
app.put('/typed/:id', body(Product), typedHandler);
app.put('/untyped/:id', bind({ params: ById, query: Paging, body: Product }), log);
app.use('/mounted', headers(Auth), query(Paging));
export const handlers: RequestHandler[] = [body(Product), headers(Auth)];

// @ts-expect-error there is no such option
body(Product, { validator: stockLimit });
// @ts-expect-error there is no such part
bind({ session: Auth });
// @ts-expect-error only a body can be optional
query(Paging, { optional: true });
// @ts-expect-error only a body can be optional
bind({ query: Paging }, { optional: true });
// @ts-expect-error a form has its own media types
form(Product, { consumes: ['text/plain'] });
// @ts-expect-error it is an option of a route
createBinding({ consumes: ['text/plain'] });

const findProduct = async (id: number) => ({ id, name: 'Lamp', unitPrice: 1, unitsInStock: null });
express().patch('/:id', body(Product, { onto: (req) => findProduct(req.params.id) }), (req) => {
  expectTypeOf(req.body).toEqualTypeOf<Product>();
});
form(Product, { onto: (req: Request) => findProduct(Number(req.params.id)) });
bind(
  { params: { id: Integer }, body: Product },
  { onto: (req) => expectTypeOf(req.params.id).toEqualTypeOf<number>() },
);
// @ts-expect-error only a body can be a patch
query(Paging, { onto: () => ({}) });
