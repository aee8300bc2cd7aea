import { Address, Item, Order, REFERENCE, ZIP } from '../../order/classes.js';
import { isInteger, isObject, isText } from '../hand-written.js';

function readAddress({ street, city, zip }, problems) {
  const address = new Address();
  if (isText(street, 3, 120)) address.street = street;
  else problems.push({ path: 'address.street', message: 'must have 3 to 120 characters' });
  if (isText(city, 2, 60)) address.city = city;
  else problems.push({ path: 'address.city', message: 'must have 2 to 60 characters' });
  if (typeof zip === 'string' && ZIP.test(zip)) address.zip = zip;
  else problems.push({ path: 'address.zip', message: 'must be five digits' });
  return address;
}

function readItem({ sku, name, quantity, price }, index, problems) {
  const item = new Item();
  if (isText(sku, 3, 20)) item.sku = sku;
  else problems.push({ path: `items.${index}.sku`, message: 'must have 3 to 20 characters' });
  if (isText(name, 2, 80)) item.name = name;
  else problems.push({ path: `items.${index}.name`, message: 'must have 2 to 80 characters' });
  if (isInteger(quantity, 1, 999)) item.quantity = quantity;
  else problems.push({ path: `items.${index}.quantity`, message: 'must be from 1 to 999' });
  if (typeof price === 'number' && price >= 0 && price <= 100_000) item.price = price;
  else problems.push({ path: `items.${index}.price`, message: 'must be from 0 to 100000' });
  return item;
}

function readItems(list, problems) {
  const items = new Array(list.length);
  for (let index = 0; index < list.length; index++) {
    if (isObject(list[index])) items[index] = readItem(list[index], index, problems);
    else problems.push({ path: `items.${index}`, message: 'must be an object' });
  }
  return items;
}

function validate(input) {
  if (!isObject(input)) return [{ path: '', message: 'must be an object' }];
  const { reference, customer, priority, address, items } = input;
  const problems = [];
  const order = new Order();
  if (typeof reference === 'string' && REFERENCE.test(reference)) order.reference = reference;
  else problems.push({ path: 'reference', message: 'must look like DE-123456' });
  if (isText(customer, 2, 80)) order.customer = customer;
  else problems.push({ path: 'customer', message: 'must have 2 to 80 characters' });
  if (isInteger(priority, 1, 5)) order.priority = priority;
  else problems.push({ path: 'priority', message: 'must be from 1 to 5' });
  if (isObject(address)) order.address = readAddress(address, problems);
  else problems.push({ path: 'address', message: 'must be an object' });
  if (Array.isArray(items) && items.length > 0) order.items = readItems(items, problems);
  else problems.push({ path: 'items', message: 'must be a list of at least one item' });
  return problems.length > 0 ? problems : order;
}

/** Straight-line code for this one order, with fixed messages. */
export const create = () => ({ validate });
