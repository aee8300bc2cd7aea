import type { PGlite } from '@electric-sql/pglite';
import { selectPage } from '../database/select-page';
import { updateRow } from '../database/update-row';
import type { Page } from '../http/paging';
import type { Product, ProductSearch } from './product';

type StoredImage = { mediaType: string; content: Uint8Array };

const COLUMNS = `id, name, description, category,
  unit_price::float8 as "unitPrice", units_in_stock as "unitsInStock"`;

// A column cannot be a parameter, so the client only chooses among these.
const ORDER_BY = { newest: 'id desc', name: 'lower(name), id', price: 'unit_price, id' };

/** The SQL for products and their images. */
export class ProductRepository {
  constructor(private readonly db: PGlite) {}

  search(search: ProductSearch): Promise<Page<Product>> {
    return selectPage(
      this.db,
      search,
      `select ${COLUMNS} from products
       where strpos(lower(name), lower($1)) > 0 and category = coalesce($2, category)
       order by ${ORDER_BY[search.sort]}`,
      [search.q, search.category],
    );
  }

  async find(id: number): Promise<Product | undefined> {
    const sql = `select ${COLUMNS} from products where id = $1`;
    return (await this.db.query<Product>(sql, [id])).rows[0];
  }

  async create(product: Product): Promise<Product> {
    const { name, description, category, unitPrice, unitsInStock } = product;
    const { rows } = await this.db.query<Product>(
      `insert into products (name, description, category, unit_price, units_in_stock)
       values ($1, $2, $3, $4, $5) returning ${COLUMNS}`,
      [name, description, category, unitPrice, unitsInStock],
    );
    return rows[0]!;
  }

  async update(id: number, product: Partial<Product>, fields: readonly string[]): Promise<Product> {
    await updateRow(this.db, 'products', id, product, fields);
    return (await this.find(id))!;
  }

  async findImage(id: number): Promise<StoredImage | undefined> {
    const sql =
      'select media_type as "mediaType", content from product_images where product_id = $1';
    return (await this.db.query<StoredImage>(sql, [id])).rows[0];
  }

  async saveImage(id: number, { mediaType, content }: StoredImage): Promise<void> {
    await this.db.query(
      `insert into product_images (product_id, media_type, content) values ($1, $2, $3)
       on conflict (product_id) do update set media_type = $2, content = $3`,
      [id, mediaType, content],
    );
  }
}
