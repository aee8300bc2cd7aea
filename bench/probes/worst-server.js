// An app with the default limits and one route, for one request of a shape of ../worst/.
import { requireBesideLibrary } from '../harness/library-folder.js';
import { library } from '../harness/library.js';
import { listen } from '../harness/listen.js';
import { answer, probeSettings } from '../harness/processes.js';
import { SHAPES } from '../worst/index.js';

const shape = SHAPES[probeSettings().index];
const app = requireBesideLibrary('express')();
app.post('/', shape.route(), (req, res) => res.status(201).json({}));
app.use(library.controllerAdvice());
const url = await listen(app);

function cpuMilliseconds() {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

answer({ url: () => url, cpuMilliseconds });
