// What an app pays once, in a process that has loaded Express and served one plain request.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { request } from 'node:http';
import { createRequire } from 'node:module';
import { json } from 'node:stream/consumers';
import { pathToFileURL } from 'node:url';
import { OURS } from '../contenders/index.js';
import { requireBesideLibrary } from '../harness/library-folder.js';
import { listen } from '../harness/listen.js';
import { HEADERS } from '../harness/post.js';
import { answer, probeSettings } from '../harness/processes.js';
import { INVALID, VALID } from '../start-up/product.js';

const { name, loader, routes } = probeSettings();
const { packages, declare, middleware, errorHandler } = await import(`../start-up/${name}.js`);
const echo = (req, res) => res.json(req.body);

const loadBesideLibrary = (specifier) =>
  loader === 'require'
    ? requireBesideLibrary(specifier)
    : import(pathToFileURL(requireBesideLibrary.resolve(specifier)));

const loadPeer = (specifier) =>
  loader === 'require' ? createRequire(import.meta.url)(specifier) : import(specifier);

// Not `fetch`, whose WebAssembly would still be compiling in the background during the timed steps.
async function post(url, body) {
  const sent = request(url, { method: 'POST', headers: HEADERS }).end(body);
  const [response] = await once(sent, 'response');
  return { status: response.statusCode, body: await json(response) };
}

async function assertRefusesEachField(url) {
  for (const [field, value] of Object.entries(INVALID)) {
    for (const wrong of [value, undefined]) {
      const { status } = await post(url, JSON.stringify({ ...VALID, [field]: wrong }));
      assert.equal(status, 400, `${name} must refuse ${field}: ${wrong}`);
    }
  }
}

async function measure() {
  const loaded = await loadBesideLibrary('express');
  const express = loaded.default ?? loaded;
  const app = express().post('/plain', express.json(), echo);
  const url = await listen(app);
  const body = JSON.stringify(VALID);
  await post(`${url}/plain`, body);

  const marks = [performance.now()];
  const modules = await Promise.all(packages.map(name === OURS ? loadBesideLibrary : loadPeer));
  marks.push(performance.now());
  const dtos = Array.from({ length: routes }, (_, index) => declare(modules, index));
  marks.push(performance.now());
  dtos.forEach((dto, index) => app.post(`/products${index}`, middleware(modules, dto), echo));
  if (errorHandler) app.use(errorHandler(modules));
  marks.push(performance.now());
  const first = await post(`${url}/products0`, body);
  marks.push(performance.now());

  assert.deepEqual(first, { status: 200, body: VALID });
  await assertRefusesEachField(`${url}/products${routes - 1}`);
  const steps = marks.slice(1).map((mark, index) => mark - marks[index]);
  return { steps, total: marks.at(-1) - marks[0] };
}

answer({ measure });
