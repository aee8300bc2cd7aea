import { Router } from 'express';
import type { Binding } from 'express-databinder';
import { onViolation } from '../database/violations';
import { ById, mustExist } from '../http/by-id';
import { Paging } from '../http/paging';
import { Customer, CustomerChanges } from './customer';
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

  router.get('/', query(Paging), async (req, res) => {
    res.json(await customers.list(req.query));
  });

  router.post('/', body(Customer), async (req, res) => {
    const customer = await customers.create(req.body);
    res.status(201).location(`${req.baseUrl}/${customer.id}`).json(customer);
  });

  router.get('/:id', params(ById), exists, async (req, res) => {
    res.json(await customers.find(req.params.id));
  });

  router.patch('/:id', params(ById), exists, body(CustomerChanges), async (req, res) => {
    res.json(await customers.update(req.params.id, req.body));
  });

  router.use(onViolation('unique_email', rejectTakenEmail));
  return router;
}
