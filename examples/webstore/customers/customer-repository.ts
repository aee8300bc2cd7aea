import type { PGlite } from '@electric-sql/pglite';
import { selectPage } from '../database/select-page';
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

  async update(id: number, changes: Partial<Customer>): Promise<StoredCustomer | undefined> {
    const { rows } = await this.db.query<StoredCustomer>(
      `update customers set
         name = coalesce($2, name),
         email = coalesce($3, email),
         birth_date = coalesce($4, birth_date)
       where id = $1 returning ${COLUMNS}`,
      [id, changes.name, changes.email, changes.birthDate],
    );
    return rows[0];
  }
}
