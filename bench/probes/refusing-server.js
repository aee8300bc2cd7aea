// An app with the default limits, for bodies that exceed them.
import { requireBesideLibrary } from '../harness/library-folder.js';
import { library } from '../harness/library.js';
import { listen } from '../harness/listen.js';
import { answer } from '../harness/processes.js';
import { decorate } from '../order/decorate.js';
import { Order } from '../order/dto.js';

const { body, controllerAdvice, Field, form, Json, UploadedFile } = library;

class Link {
  next;
  data;
}
decorate(Link, { next: [Field(() => Link)], data: [Field(Json)] });

const created = (req, res) => res.status(201).json({});
const app = requireBesideLibrary('express')();
app.post('/orders', body(Order), created);
app.post('/links', body(Link), created);
app.post('/uploads', form({ file: UploadedFile }), created);
app.post('/unread', (req, res) => res.status(413).end());
app.use(controllerAdvice());

const url = await listen(app);

let before;

function startWatching() {
  globalThis.gc();
  before = process.memoryUsage.rss();
}

/** How far the process's peak memory is above what it had at `startWatching`. */
const growth = () => Math.max(0, process.resourceUsage().maxRSS * 1024 - before);

answer({ url: () => url, startWatching, growth });
