import { library } from '../../harness/library.js';
import { Page } from '../../response/dto.js';

const { serialize } = library;

/** What `res.json(serialize(Page, page))` does. */
export const create = () => (page) => JSON.stringify(serialize(Page, page));
