import type { PGlite } from '@electric-sql/pglite';

const columnOf = (field: string): string => field.replace(/[A-Z]/g, '_$&').toLowerCase();

/**
 * Writes the named fields of a row. Writing all would undo what another request has changed since
 * the row was read. The names are a DTO's properties, and never a client's text.
 */
export async function updateRow(
  db: PGlite,
  table: string,
  id: number,
  row: object,
  fields: readonly string[],
): Promise<void> {
  if (fields.length === 0) return;
  const assignments = fields.map((field, index) => `${columnOf(field)} = $${index + 2}`);
  const values = fields.map((field): unknown => Reflect.get(row, field));
  await db.query(`update ${table} set ${assignments.join(', ')} where id = $1`, [id, ...values]);
}
