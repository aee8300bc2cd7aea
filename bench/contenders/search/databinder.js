import { library } from '../../harness/library.js';
import { passing } from '../../harness/requests.js';
import { Search } from '../../search/dto.js';
import { SOURCES } from '../../search/requests.js';

const RESULTS = { query: (req) => req.query, form: (req) => req.body };

/** `query(Search)` or `form(Search)`, with the default options. */
export function create({ source }) {
  const { requestFor } = SOURCES[source];
  const pass = passing(library[source](Search), RESULTS[source]);
  return (input) => pass(requestFor(input));
}
