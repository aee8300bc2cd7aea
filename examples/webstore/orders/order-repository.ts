import type { PGlite } from '@electric-sql/pglite';
import { selectPage } from '../database/select-page';
import { updateRow } from '../database/update-row';
import type { Page, Paging } from '../http/paging';
import type { Order, OrderLine } from './order';

interface StoredOrder {
  id: number;
  customerId: number;
  deliverOn: string | null;
  note: string;
  lines: (OrderLine & { unitPrice: number })[];
  total: number;
}

const SELECT = `
  select orders.id, customer_id as "customerId", deliver_on::text as "deliverOn", note,
    json_agg(
      json_build_object('productId', product_id, 'quantity', quantity, 'unitPrice', unit_price)
      order by order_lines.id
    ) as lines,
    sum(quantity * unit_price)::float8 as total
  from orders join order_lines on order_id = orders.id`;

/** The SQL for orders. */
export class OrderRepository {
  constructor(private readonly db: PGlite) {}

  list(paging: Paging): Promise<Page<StoredOrder>> {
    return selectPage(this.db, paging, `${SELECT} group by orders.id order by orders.id`);
  }

  async find(id: number): Promise<StoredOrder | undefined> {
    const sql = `${SELECT} where orders.id = $1 group by orders.id`;
    return (await this.db.query<StoredOrder>(sql, [id])).rows[0];
  }

  /** Saves the order at today's prices and takes its units out of stock, or does neither. */
  async create({ customerId, lines, deliverOn, note }: Order): Promise<StoredOrder> {
    const id = await this.db.transaction(async (tx) => {
      const { rows } = await tx.query<{ id: number }>(
        'insert into orders (customer_id, deliver_on, note) values ($1, $2, $3) returning id',
        [customerId, deliverOn, note],
      );
      const orderId = rows[0]!.id;
      for (const { productId, quantity } of lines) {
        await tx.query(
          `with sold as (
             update products set units_in_stock = units_in_stock - $3
             where id = $2 returning unit_price
           )
           insert into order_lines (order_id, product_id, quantity, unit_price)
           select $1, $2, $3, unit_price from sold`,
          [orderId, productId, quantity],
        );
      }
      return orderId;
    });
    return (await this.find(id))!;
  }

  async update(id: number, order: Partial<Order>, fields: readonly string[]): Promise<StoredOrder> {
    await updateRow(this.db, 'orders', id, order, fields);
    return (await this.find(id))!;
  }
}
