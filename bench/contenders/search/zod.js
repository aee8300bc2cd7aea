import { parse } from 'node:querystring';
import * as z from 'zod';
import { passing } from '../../harness/requests.js';
import { SORTS } from '../../search/inputs.js';
import { SOURCES } from '../../search/requests.js';
import { contenderFor, text } from '../zod.js';

const schema = z.object({
  q: text(2, 80),
  page: z.int().min(1).max(1000),
  size: z.int().min(1).max(100),
  sort: z.enum(SORTS),
  inStock: z.boolean(),
  tags: z.array(text(2, 30)).max(10),
});
const { validate } = contenderFor(schema, { compiled: true });

// By hand, which is faster than `z.coerce`, `z.stringbool` and `z.preprocess`.
const convert = ({ q, page, size, sort, inStock, tags }) => ({
  q,
  page: Number(page),
  size: Number(size),
  sort,
  inStock: inStock === 'true' || (inStock === 'false' ? false : inStock),
  tags: typeof tags === 'string' ? [tags] : tags,
});

const TEXTS = {
  query: ({ url }) => url.slice(url.indexOf('?') + 1),
  form: ({ body }) => body.toString(),
};

/** Middleware that sets `req.search`, which is faster than redefining Express 5's `req.query`. */
export function middlewareFor(source) {
  const textOf = TEXTS[source];
  return (req, res, next) => {
    const result = validate(convert(parse(textOf(req))));
    if (Array.isArray(result)) return next({ status: 400, errors: result });
    req.search = result;
    next();
  };
}

/** That middleware, on the request that ours gets. */
export function create({ source }) {
  const { requestFor } = SOURCES[source];
  const pass = passing(middlewareFor(source), (req) => req.search);
  return (input) => pass(requestFor(input));
}
