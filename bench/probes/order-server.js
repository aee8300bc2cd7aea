// One Express app with one route, guarded by one contender, or by none.
import { CONTENDERS, loadContender, OURS } from '../contenders/index.js';
import { requireBesideLibrary } from '../harness/library-folder.js';
import { probeSettings } from '../harness/processes.js';
import { serve } from '../harness/serve.js';

const { name } = probeSettings();
const express = requireBesideLibrary('express');
const app = express();

function handler(req, res) {
  res.status(201).json({ reference: req.body.reference, items: req.body.items.length });
}

function proceed(result, req, res, next) {
  if (Array.isArray(result)) {
    res.status(400).json({ errors: result });
    return;
  }
  req.body = result;
  next();
}

if (name === undefined) {
  app.post('/', express.json(), handler);
} else if (name === OURS) {
  const { library } = await import('../harness/library.js');
  const { Order } = await import('../order/dto.js');
  app.post('/', library.body(Order), handler);
  app.use(library.controllerAdvice());
} else {
  const { validate } = await loadContender(name);
  const guard = CONTENDERS[name].isAsync
    ? async (req, res, next) => proceed(await validate(req.body), req, res, next)
    : (req, res, next) => proceed(validate(req.body), req, res, next);
  app.post('/', express.json(), guard, handler);
}

await serve(app);
