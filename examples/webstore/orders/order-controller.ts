import { Router } from 'express';
import { type Binding, getBindingResult, operation } from 'express-databinder';
import type { CustomerRepository } from '../customers/customer-repository';
import { onViolation } from '../database/violations';
import { ById, mustExist } from '../http/by-id';
import { Paging } from '../http/paging';
import type { ProductRepository } from '../products/product-repository';
import { Order, OrderChanges, OrderPage, OrderView } from './order';
import type { OrderRepository } from './order-repository';
import { availableProducts, knownCustomer } from './order-validators';

interface Repositories {
  orders: OrderRepository;
  customers: CustomerRepository;
  products: ProductRepository;
}

/** The routes for orders. */
export function orderController(binding: Binding, repositories: Repositories): Router {
  const { orders, customers, products } = repositories;
  const { body, params, query, responds } = binding.controller({
    initBinder(binder) {
      binder.addValidators(knownCustomer(customers), availableProducts(products));
    },
  });
  const exists = mustExist(orders);
  const router = Router();

  router.use(operation({ tags: ['Orders'] }));
  router.use('/:id', operation({ responses: { 404: 'There is no such order.' } }));

  router.get(
    '/',
    operation({ operationId: 'listOrders', summary: 'List the orders' }),
    query(Paging),
    responds({ 200: OrderPage }),
    async (req, res) => {
      res.json(await orders.list(req.query));
    },
  );

  router.post(
    '/',
    operation({ operationId: 'createOrder', summary: 'Place an order' }),
    body(Order),
    responds({ 201: OrderView }),
    async (req, res) => {
      const order = await orders.create(req.body);
      res.status(201).location(`${req.baseUrl}/${order.id}`).json(order);
    },
  );

  router.get(
    '/:id',
    operation({ operationId: 'getOrder', summary: 'Show an order' }),
    params(ById),
    exists,
    responds({ 200: OrderView }),
    async (req, res) => {
      res.json((await orders.find(req.params.id))!);
    },
  );

  // Without the controller's validators, since the order's units have left the stock already.
  const changes = binding.body(OrderChanges, {
    onto: (req) => orders.find(req.params.id),
    // Ignoring `lines` would let a client think that it had changed them.
    unknownFields: 'reject',
  });
  router.patch(
    '/:id',
    operation({ operationId: 'updateOrder', summary: "Change an order's delivery" }),
    params(ById),
    changes,
    responds({ 200: OrderView }),
    async (req, res) => {
      const fields = getBindingResult(req).getUpdatedFields();
      res.json(await orders.update(req.params.id, req.body, fields));
    },
  );

  router.use(onViolation('stock_not_negative', (errors) => errors.reject('stock.soldOut')));
  return router;
}
