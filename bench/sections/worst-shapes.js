import assert from 'node:assert/strict';
import { HEADERS } from '../harness/post.js';
import { withProbes } from '../harness/processes.js';
import { count, figure } from '../report/numbers.js';
import { table } from '../report/table.js';
import { SHAPES } from '../worst/index.js';

const GIVE_UP_MS = 60_000;

/** The first request to a fresh server is the dearest: nothing is planned or optimized yet. */
function measure(index, size) {
  const shape = SHAPES[index];
  const probe = { probe: 'worst-server', settings: { index }, flags: ['--max-old-space-size=256'] };
  return withProbes([probe], async ([server]) => {
    const body = Buffer.from(shape.body(size));
    const headers = { ...HEADERS, ...shape.headers };
    const url = await server.ask('url');
    const before = await server.ask('cpuMilliseconds');
    const signal = AbortSignal.timeout(GIVE_UP_MS);
    const response = await fetch(url, { method: 'POST', headers, body, signal });
    const code = (await response.json()).errors?.[0].code;
    const cpu = (await server.ask('cpuMilliseconds')) - before;
    return { bytes: body.length, answer: [response.status, code].join(' ').trim(), cpu };
  });
}

/** The server's CPU time for each of the worst known shapes, at a tenth and at full size. */
export async function worstShapes() {
  const rows = [];
  for (const [index, { label, size, expected }] of SHAPES.entries()) {
    const tenth = await measure(index, Math.round(size / 10));
    const full = await measure(index, size).catch((cause) => {
      throw new Error(`${label}: there was no answer.`, { cause });
    });
    assert.equal(full.answer, expected, `${label}: the answer was ${full.answer}.`);
    const kilobytes = count(Math.ceil(full.bytes / 1000));
    rows.push([label, kilobytes, full.answer, figure(tenth.cpu), figure(full.cpu)]);
  }
  return table([['Shape', 'kB', 'Answer', 'CPU at a tenth, ms', 'CPU, ms'], ...rows]);
}
