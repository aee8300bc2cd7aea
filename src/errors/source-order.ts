import type { RecordedError } from './object-error';

/** The sort key of a field's first constraint, which comes before the errors nested in the field. */
export const FIELD_RANK = -1e9;
/** The sort key of a class's first constraint, which comes after the errors of its fields. */
export const CLASS_RANK = 2e15;
const UNDECLARED_RANK = 1e15;

/** Puts errors that were found in several passes into the order of the declarations. */
export function sortInSourceOrder(errors: RecordedError[]): void {
  const mapKeys = new Map<string, number>();
  const rankOfMapKey = (key: string): number =>
    mapKeys.get(key) ?? mapKeys.set(key, mapKeys.size).size - 1;
  const ranked = errors.map((error) => {
    const { path, anchor = path, rank = FIELD_RANK - 1 } = error.detail;
    const ranks = anchor.keys.map((key) => {
      if (typeof key === 'object') return Math.min(key.order, UNDECLARED_RANK);
      return typeof key === 'number' ? key : rankOfMapKey(key);
    });
    ranks.push(rank);
    return { error, ranks };
  });
  ranked.sort((a, b) => {
    const at = a.ranks.findIndex((rank, index) => rank !== b.ranks[index]);
    return at === -1 ? 0 : (a.ranks[at] ?? 0) - (b.ranks[at] ?? 0);
  });
  ranked.forEach(({ error }, index) => (errors[index] = error));
}
