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

  /** Whether this address was registered through this copy of the sign-up form. */
  async signedUpWith(formId: string, email: string): Promise<boolean> {
    const sql = 'select from customers where sign_up_form = $1 and email = $2';
    return (await this.db.query(sql, [formId, email])).rows.length > 0;
  }

  async create({ name, email, birthDate }: Customer, formId?: string): Promise<StoredCustomer> {
    const { rows } = await this.db.query<StoredCustomer>(
      `insert into customers (name, email, birth_date, sign_up_form)
       values ($1, $2, $3, $4) returning ${COLUMNS}`,
      [name, email, birthDate, formId],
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
