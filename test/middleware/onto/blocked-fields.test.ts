import { type DataBinder, oneOf } from 'express-databinder';
import { describe, expect, test } from 'vitest';
import { Address, Line, Product, row, update } from './support';

describe('blocked fields', () => {
  const blocking = (...fields: string[]) => ({
    initBinder: (binder: DataBinder) => binder.setDisallowedFields(...fields),
  });
  const options = blocking('stock', 'address.verified', 'lines[*].price', 'counts[a]');

  test('keep their stored values', async () => {
    const patch = { stock: null, address: { verified: false }, counts: { a: null } };
    expect((await update(Product, row, patch, options)).value).toEqual(row);
  });

  test('cannot be removed with what holds them', async () => {
    const patch = { address: null, lines: [{ quantity: 1 }], counts: null };
    expect((await update(Product, row, patch, options)).problems).toEqual([
      'address notReplaceable',
      'lines notReplaceable',
      'counts notReplaceable',
    ]);
    const without = { ...row, address: { city: 'Mo' }, lines: [{}], counts: { b: 1 } };
    expect((await update(Product, without, patch, options)).response.status).toBe(200);
  });

  test('cannot be removed by a change of tag, or past an allow-list', async () => {
    const type = { to: oneOf('kind', { address: Address, line: Line }) };
    const stored = { to: { kind: 'address', city: 'Mo', verified: true } };
    const patch = { to: { kind: 'line', quantity: 1 } };
    expect((await update(type, stored, patch, blocking('to.verified'))).problems).toEqual([
      'to notReplaceable',
    ]);
    const initBinder = (binder: DataBinder) => binder.setAllowedFields('address.city');
    expect((await update(Product, row, { address: null }, { initBinder })).problems).toEqual([
      'address notReplaceable',
    ]);
  });
});
