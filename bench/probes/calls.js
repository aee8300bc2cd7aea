// Times one contender on one case. The call in each loop below only ever sees that contender.
import assert from 'node:assert/strict';
import { CONTENDERS, loadContender } from '../contenders/index.js';
import { answer, probeSettings } from '../harness/processes.js';
import { TEN_ERRORS } from '../order/rules.js';

const { name, workload = 'order', items, invalid } = probeSettings();
const { isAsync } = CONTENDERS[name];
const { bodiesFor } = await import(`../${workload}/inputs.js`);
const { validate, prepare } = await loadContender(name, workload);
const inputs = bodiesFor({ items, invalid }).map((text) => prepare(JSON.parse(text)));
const expectedSize = invalid ? Object.keys(TEN_ERRORS).length : (items ?? 1);

// Each result is read and then stored, so the optimizer cannot leave out the work of building it.
const latest = { result: undefined };
function consume(result) {
  latest.result = result;
  if (invalid) return result.length;
  return items ? result.items.length : Number(result.age > 0);
}

function callSync(first, count) {
  let size = 0;
  for (let call = first; call < first + count; call++) {
    size += consume(validate(inputs[call % inputs.length]));
  }
  return size;
}

async function callAsync(first, count) {
  let size = 0;
  for (let call = first; call < first + count; call++) {
    size += consume(await validate(inputs[call % inputs.length]));
  }
  return size;
}

const callBatch = isAsync ? callAsync : callSync;
let batch = 1;
let next = 0;

async function time(milliseconds) {
  const start = performance.now();
  let calls = 0;
  do {
    assert.equal(await callBatch(next, batch), batch * expectedSize);
    next = (next + batch) % inputs.length;
    calls += batch;
  } while (performance.now() - start < milliseconds);
  return ((performance.now() - start) * 1000) / calls;
}

// A batch comes to last a millisecond, beside which reading the clock costs nothing.
async function warmUp(milliseconds) {
  const steps = 10;
  for (let step = 0; step < steps; step++) {
    batch = Math.ceil(1000 / (await time(milliseconds / steps)));
  }
}

answer({ warmUp, time });
