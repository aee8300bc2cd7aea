import type { PGlite } from '@electric-sql/pglite';
import { selectPage } from '../database/select-page';
import { updateRow } from '../database/update-row';
import type { Page, Paging } from '../http/paging';
import type { Customer } from './customer';

type StoredCustomer = { id: number; name: string; email: string; birthDate: string | null };

const COLUMNS = 'id, name, email, birth_date::text as "birthDate"';

/** The SQL for customers. */
export class CustomerRepository {
  constructor(private readonly db: PGlite) {}

  list(paging: Paging): Promise<Page<StoredCustomer>> {
    return selectPage(this.db, paging, `select ${COLUMNS} from customers order by id`);
  }

  async find(id: number): Promise<StoredCustomer | undefined> {
    const sql = `select ${COLUMNS} from customers where id = $1`;
    return (await this.db.query<StoredCustomer>(sql, [id])).rows[0];
  }

  async findByEmail(email: string): Promise<StoredCustomer | undefined> {
    const sql = `select ${COLUMNS} from customers where lower(email) = lower($1)`;
    return (await this.db.query<StoredCustomer>(sql, [email])).rows[0];
  }

  async create({ name, email, birthDate }: Customer): Promise<StoredCustomer> {
    const { rows } = await this.db.query<StoredCustomer>(
      `insert into customers (name, email, birth_date) values ($1, $2, $3) returning ${COLUMNS}`,
      [name, email, birthDate],
    );
    return rows[0]!;
  }

  async update(
    id: number,
    customer: Partial<Customer>,
    fields: readonly string[],
  ): Promise<StoredCustomer> {
    await updateRow(this.db, 'customers', id, customer, fields);
    return (await this.find(id))!;
  }
}
