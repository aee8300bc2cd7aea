import { library } from '../harness/library.js';
import { SORTS } from './inputs.js';

const { dtoOf, Each, enumOf, Integer, Range, required, Size } = library;

/** Six parameters, one of them a list. */
export const Search = dtoOf('Search', {
  q: required(String, Size({ min: 2, max: 80 })),
  page: required(Integer, Range({ min: 1, max: 1000 })),
  size: required(Integer, Range({ min: 1, max: 100 })),
  sort: enumOf(SORTS),
  inStock: Boolean,
  tags: required([String], Size({ max: 10 }), Each(Size({ min: 2, max: 30 }))),
});
