const WORDS = ['desk lamp', 'notebook', 'fountain pen', 'cable'];

/** The orders that a search may ask for. */
export const SORTS = ['name', 'price', 'newest'];

const searchOf = (seed) => ({
  q: WORDS[seed % WORDS.length],
  page: seed + 1,
  size: 20,
  sort: SORTS[seed % SORTS.length],
  inStock: seed % 2 === 0,
  tags: ['office', 'sale'],
});

/** The distinct searches that a case takes in rotation, as a handler must get them. */
export const SEARCHES = Array.from({ length: 8 }, (_, seed) => searchOf(seed));

/** As a browser sends it: a list repeats its key, and `undefined` leaves it out. */
export function encode(search) {
  const pairs = Object.entries(search).flatMap(([key, value = []]) =>
    [value].flat().map((one) => [key, one]),
  );
  return String(new URLSearchParams(pairs));
}
