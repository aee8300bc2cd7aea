import { library } from '../harness/library.js';

const { dtoOf, Integer } = library;

const Product = dtoOf('Product', {
  id: Integer,
  sku: String,
  name: String,
  description: String,
  price: Number,
  stock: Integer,
  rating: Number,
  active: Boolean,
  createdAt: Date,
  tags: [String],
  seller: dtoOf('Seller', { id: Integer, name: String }),
});

/** What a client may see of a page. */
export const Page = dtoOf('Page', { page: Integer, total: Integer, items: [Product] });
