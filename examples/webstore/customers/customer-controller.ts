import { Router } from 'express';
import { type Binding, getBindingResult, operation, serialize } from 'express-databinder';
import { onViolation } from '../database/violations';
import { ById, mustExist } from '../http/by-id';
import { Paging } from '../http/paging';
import { Customer, CustomerChanges, CustomerPage, CustomerView } from './customer';
import type { CustomerRepository } from './customer-repository';
import { rejectTakenEmail, uniqueEmail } from './unique-email';

/** The routes for customers. */
export function customerController(binding: Binding, customers: CustomerRepository): Router {
  const { body, params, query } = binding.controller({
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
    operation({
      operationId: 'listCustomers',
      summary: 'List the customers',
      responses: { 200: CustomerPage },
    }),
    query(Paging),
    async (req, res) => {
      res.json(serialize(CustomerPage, await customers.list(req.query)));
    },
  );

  router.post(
    '/',
    operation({
      operationId: 'createCustomer',
      summary: 'Add a customer',
      responses: { 201: CustomerView },
    }),
    body(Customer),
    async (req, res) => {
      const customer = await customers.create(req.body);
      res
        .status(201)
        .location(`${req.baseUrl}/${customer.id}`)
        .json(serialize(CustomerView, customer));
    },
  );

  router.get(
    '/:id',
    operation({
      operationId: 'getCustomer',
      summary: 'Show a customer',
      responses: { 200: CustomerView },
    }),
    params(ById),
    exists,
    async (req, res) => {
      res.json(serialize(CustomerView, (await customers.find(req.params.id))!));
    },
  );

  router.patch(
    '/:id',
    operation({
      operationId: 'updateCustomer',
      summary: 'Change a customer',
      responses: { 200: CustomerView },
    }),
    params(ById),
    body(CustomerChanges, {
      onto: (req) => customers.find(req.params.id),
      unknownFields: 'reject',
    }),
    async (req, res) => {
      const fields = getBindingResult(req).getUpdatedFields();
      res.json(serialize(CustomerView, await customers.update(req.params.id, req.body, fields)));
    },
  );

  router.use(onViolation('unique_email', rejectTakenEmail));
  return router;
}
