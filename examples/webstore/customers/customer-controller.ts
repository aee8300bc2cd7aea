import { Router } from 'express';
import { type Binding, getBindingResult, operation } from 'express-databinder';
import { onViolation } from '../database/violations';
import { ById, mustExist } from '../http/by-id';
import { Paging } from '../http/paging';
import { Customer, CustomerChanges, CustomerPage, CustomerView } from './customer';
import type { CustomerRepository } from './customer-repository';
import { rejectTakenEmail, uniqueEmail } from './unique-email';

/** The routes for customers. */
export function customerController(binding: Binding, customers: CustomerRepository): Router {
  const { body, params, query, responds } = binding.controller({
    initBinder(binder) {
      binder.addValidators(uniqueEmail(customers));
    },
  });
  const exists = mustExist(customers);
  const router = Router();

  router.use(operation({ tags: ['Customers'] }));
  router.use('/:id', operation({ responses: { 404: 'There is no such customer.' } }));

  router.get(
    '/',
    operation({ operationId: 'listCustomers', summary: 'List the customers' }),
    query(Paging),
    responds({ 200: CustomerPage }),
    async (req, res) => {
      res.json(await customers.list(req.query));
    },
  );

  router.post(
    '/',
    operation({ operationId: 'createCustomer', summary: 'Add a customer' }),
    body(Customer),
    responds({ 201: CustomerView }),
    async (req, res) => {
      const customer = await customers.create(req.body);
      res.status(201).location(`${req.baseUrl}/${customer.id}`).json(customer);
    },
  );

  router.get(
    '/:id',
    operation({ operationId: 'getCustomer', summary: 'Show a customer' }),
    params(ById),
    exists,
    responds({ 200: CustomerView }),
    async (req, res) => {
      res.json((await customers.find(req.params.id))!);
    },
  );

  router.patch(
    '/:id',
    operation({ operationId: 'updateCustomer', summary: 'Change a customer' }),
    params(ById),
    body(CustomerChanges, {
      onto: (req) => customers.find(req.params.id),
      unknownFields: 'reject',
    }),
    responds({ 200: CustomerView }),
    async (req, res) => {
      const fields = getBindingResult(req).getUpdatedFields();
      res.json(await customers.update(req.params.id, req.body, fields));
    },
  );

  router.use(onViolation('unique_email', rejectTakenEmail));
  return router;
}
