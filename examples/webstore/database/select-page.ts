import type { PGlite } from '@electric-sql/pglite';
import type { Page, Paging } from '../http/paging';

/** Runs an ordered `select` for one page, and counts all its rows. */
export async function selectPage<T>(
  db: PGlite,
  { page, size }: Paging,
  select: string,
  values: unknown[] = [],
): Promise<Page<T>> {
  const count = await db.query<{ total: number }>(
    `select count(*) as total from (${select}) as matches`,
    values,
  );
  const { rows } = await db.query<T>(
    `${select} limit $${values.length + 1} offset $${values.length + 2}`,
    [...values, size, (page - 1) * size],
  );
  return { items: rows, page, size, total: count.rows[0]!.total };
}
