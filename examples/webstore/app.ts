import { fileURLToPath } from 'node:url';
import type { PGlite } from '@electric-sql/pglite';
import express, { type Express } from 'express';
import {
  controllerAdvice,
  createBinding,
  type FormatContext,
  type Problem,
  ResponseStatusException,
  toOpenApi,
} from 'express-databinder';
import { customerController } from './customers/customer-controller';
import { CustomerRepository } from './customers/customer-repository';
import { apiDocs } from './http/api-docs';
import { securityHeaders } from './http/security-headers';
import { messages } from './messages/index';
import { orderController } from './orders/order-controller';
import { OrderRepository } from './orders/order-repository';
import { signUpController } from './pages/sign-up-controller';
import { productController } from './products/product-controller';
import { ProductRepository } from './products/product-repository';

/** The cause of a 500 is kept from the client, so its body says no more than the status. */
function format(problem: Problem, { response }: FormatContext): Partial<Problem> {
  const { type, title, status } = problem;
  response.type('application/problem+json');
  return status >= 500 ? { type, title, status } : problem;
}

/** The web store, on an open database. */
export function createApp(db: PGlite): Express {
  const products = new ProductRepository(db);
  const customers = new CustomerRepository(db);
  const orders = new OrderRepository(db);

  // What holds for every route. Each controller adds its own validators.
  const binding = createBinding({ trimStrings: true });
  const api = {
    '/api/products': productController(binding, products),
    '/api/customers': customerController(binding, customers),
    '/api/orders': orderController(binding, { orders, customers, products }),
  };

  const app = express();
  app.use(securityHeaders);
  for (const [path, router] of Object.entries(api)) app.use(path, router);
  // It describes the routes that are in place by this line, so the pages stay out of it.
  const openApi = toOpenApi(app, {
    info: { title: 'Web store', version: '1.0.0' },
    servers: [{ url: '/' }],
    mounts: api,
  });
  app.use('/api', apiDocs(openApi));

  app.use('/sign-up', signUpController(binding, customers));
  app.use(express.static(fileURLToPath(new URL('public', import.meta.url))));

  app.use((_req, _res, next) => next(new ResponseStatusException(404)));
  app.use(controllerAdvice({ messages, otherErrors: 'answer', format }));
  return app;
}
