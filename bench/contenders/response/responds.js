import { requireBesideLibrary } from '../../harness/library-folder.js';
import { library } from '../../harness/library.js';
import { Page } from '../../response/dto.js';

function next(error) {
  if (error) throw error;
}

/** The `res.json` that the middleware leaves, on a response that only keeps what it is sent. */
export function create() {
  const app = requireBesideLibrary('express')();
  const req = { method: 'GET', url: '/', app, next };
  let sent;
  const res = Object.assign(Object.create(app.response), {
    req,
    statusCode: 200,
    get: () => undefined,
    set: () => res,
    send(text) {
      sent = text;
      return res;
    },
  });
  library.responds({ 200: Page })(req, res, next);
  return (page) => {
    sent = undefined;
    res.json(page);
    return sent;
  };
}
