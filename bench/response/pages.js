const NAMES = ['Desk lamp', 'Notebook, ruled', 'Monitor, 27"', 'Café table', 'USB-C cable, 2 m'];
const TAGS = ['office', 'sale', 'new', 'refurbished'];
const ROWS = 20;

const rowOf = (id) => ({
  id,
  sku: `SKU-${10_000 + id}`,
  name: NAMES[id % NAMES.length],
  description: `Sturdy and light, with a guarantee of ${2 + (id % 4)} years and free delivery.`,
  price: (199 + ((id * 113) % 9000)) / 100,
  stock: (id * 7) % 120,
  rating: (10 + (id % 41)) / 10,
  active: id % 3 > 0,
  createdAt: new Date(Date.UTC(2024, 0, 1) + id * 98_765_431),
  tags: TAGS.slice(id % 3),
  seller: { id: 1 + (id % 9), name: `Seller ${id % 9}` },
  supplierCode: `SUP-${id % 13}`,
});

// Through JSON, so that the strings are flat, as a driver's are.
function pagesOf(replacer) {
  return Array.from({ length: 8 }, (_, index) => {
    const items = Array.from({ length: ROWS }, (_, row) => rowOf(index * ROWS + row + 1));
    const page = JSON.parse(JSON.stringify({ page: index + 1, total: 8 * ROWS, items }, replacer));
    for (const row of page.items) row.createdAt = new Date(row.createdAt);
    return page;
  });
}

/** Pages of rows as they are stored, each with a `supplierCode` that must not be sent. */
export const storedPages = () => pagesOf();

/** The same pages without it. */
export const publicPages = () =>
  pagesOf((key, value) => (key === 'supplierCode' ? undefined : value));
