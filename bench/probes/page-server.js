// One Express app with one route that reads a search and sends a page.
import { OURS } from '../contenders/index.js';
import { requireBesideLibrary } from '../harness/library-folder.js';
import { probeSettings } from '../harness/processes.js';
import { serve } from '../harness/serve.js';
import { publicPages, storedPages } from '../response/pages.js';

const { name } = probeSettings();
const app = requireBesideLibrary('express')();
// A plain `res.json` filters nothing, so it gets rows that need no filter, and sends the same bytes.
const pages = name === OURS ? storedPages() : publicPages();
const handler = (req, res) => res.json(pages[req.query.page - 1]);

if (name === 'plain') {
  app.get('/products', handler);
} else if (name === OURS) {
  const { library } = await import('../harness/library.js');
  const { Page } = await import('../response/dto.js');
  const { Search } = await import('../search/dto.js');
  app.get('/products', library.query(Search), library.responds({ 200: Page }), handler);
  app.use(library.controllerAdvice());
} else {
  const { middlewareFor } = await import('../contenders/search/zod.js');
  app.get('/products', middlewareFor('query'), (req, res) => res.json(pages[req.search.page - 1]));
  app.use(({ status, errors }, req, res, _next) => res.status(status).json({ errors }));
}

await serve(app);
