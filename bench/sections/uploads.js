import assert from 'node:assert/strict';
import { once } from 'node:events';
import { connect } from 'node:net';
import { pipeline } from 'node:stream/promises';
import { withProbes } from '../harness/processes.js';
import { median } from '../harness/rounds.js';
import { figure } from '../report/numbers.js';
import { table } from '../report/table.js';

const MEBIBYTE = 2 ** 20;
const BLOCK = Buffer.alloc(MEBIBYTE, 'upload');
const FILE_START = '--b\r\nContent-Disposition: form-data; name="file"; filename="f"\r\n\r\n';
const END = '\r\n--b--\r\n';

function fileOf(bytes) {
  const blocks = Array(Math.floor(bytes / MEBIBYTE)).fill(BLOCK);
  return [FILE_START, ...blocks, BLOCK.subarray(0, bytes % MEBIBYTE), END];
}

const accepted = (mebibytes) => ({
  label: `A file of ${mebibytes} MiB`,
  chunks: fileOf(mebibytes * MEBIBYTE),
  status: 201,
});
const HUGE = { label: 'A file of 500 MB', chunks: fileOf(500e6), status: 413, rounds: 1 };
const UNREAD = { ...HUGE, label: 'The same, to Express alone, which discards it', path: '/unread' };
const CASES = [
  ...[1, 2, 5, 10].map(accepted),
  HUGE,
  UNREAD,
  { label: '10,000 files', chunks: [`${FILE_START}x\r\n`.repeat(10_000), '--b--'], status: 413 },
  { label: 'A part header of 2 MiB', chunks: ['--b\r\nA: ', BLOCK, BLOCK, END], status: 400 },
  { label: 'A file that is cut short', chunks: [FILE_START, BLOCK], status: 400 },
];

/** Sends every byte, as a browser does even after an answer. Gives the time until that answer. */
async function upload(url, { label, chunks, status, path = '/uploads' }) {
  const { hostname, port } = new URL(url);
  const length = chunks.reduce((sum, chunk) => sum + chunk.length, 0);
  const head =
    `POST ${path} HTTP/1.1\r\nHost: ${hostname}\r\nContent-Length: ${length}\r\n` +
    'Content-Type: multipart/form-data; boundary=b\r\n\r\n';
  const socket = connect(port, hostname).setNoDelay();
  await once(socket, 'connect');
  const start = performance.now();
  const answered = once(socket, 'data').then(([text]) => [String(text), performance.now() - start]);
  const [[answer, time]] = await Promise.all([
    answered,
    pipeline([head, ...chunks], socket, { end: false }),
  ]);
  await once(socket.end().resume(), 'close');
  assert.equal(answer.split(' ')[1], String(status), `${label}: the answer was ${answer}`);
  return time;
}

/** The peak of a process's memory never falls, so each case needs a server of its own. */
function measure(description, given) {
  return withProbes([description], async ([server]) => {
    const url = await server.ask('url');
    const small = { label: 'A small file', chunks: fileOf(100), status: 201 };
    await upload(url, small);
    await server.ask('startWatching');
    const durations = [await upload(url, given)];
    const growth = await server.ask('growth');
    while (durations.length < (given.rounds ?? 15)) durations.push(await upload(url, given));
    await upload(url, small);
    return { ...given, growth, median: median(durations) };
  });
}

/** Time and memory for multipart bodies within and beyond the default limits. */
export async function uploads(server) {
  const results = [];
  for (const given of CASES) results.push(await measure(server, given));
  return {
    figures: table([
      ['Multipart body', 'Answer', 'Median, ms', 'Growth in memory, MiB'],
      ...results.map((one) => [
        one.label,
        String(one.status),
        figure(one.median),
        figure(one.growth / MEBIBYTE),
      ]),
    ]),
  };
}
