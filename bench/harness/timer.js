import assert from 'node:assert/strict';

/**
 * Times `call` on the inputs in rotation. `isExpected` reads each result. Make one timer in a
 * process, so that the call in each loop only ever sees one contender.
 */
export function timerFor({ call, inputs, isExpected, isAsync }) {
  // Each result is read and then stored, so the optimizer cannot leave out the work of building it.
  const latest = { result: undefined };
  function consume(result) {
    latest.result = result;
    return isExpected(result) ? 1 : 0;
  }

  function callSync(first, count) {
    let expected = 0;
    for (let index = first; index < first + count; index++) {
      expected += consume(call(inputs[index % inputs.length]));
    }
    return expected;
  }

  async function callAsync(first, count) {
    let expected = 0;
    for (let index = first; index < first + count; index++) {
      expected += consume(await call(inputs[index % inputs.length]));
    }
    return expected;
  }

  const callBatch = isAsync ? callAsync : callSync;
  let batch = 1;
  let next = 0;

  async function time(milliseconds) {
    const start = performance.now();
    let calls = 0;
    do {
      assert.equal(await callBatch(next, batch), batch);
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

  return { warmUp, time };
}
