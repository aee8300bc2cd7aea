// The bytes that one call allocates, garbage included, and those that its result keeps.
import { GCProfiler, getHeapStatistics } from 'node:v8';
import { loadContender } from '../contenders/index.js';
import { answer, probeSettings } from '../harness/processes.js';
import { orderText } from '../order/inputs.js';

const { name, items } = probeSettings();
const { validate } = await loadContender(name);
const input = JSON.parse(orderText(items));
const results = new Array(Math.ceil(500_000 / items));
const used = () => getHeapStatistics().used_heap_size;

function fill() {
  for (let call = 0; call < results.length; call++) results[call] = validate(input);
}

function measure() {
  for (let round = 0; round < 3; round++) fill();
  results.fill(undefined);
  globalThis.gc();
  const profiler = new GCProfiler();
  profiler.start();
  const before = used();
  fill();
  let allocated = used() - before;
  for (const { beforeGC, afterGC } of profiler.stop().statistics) {
    allocated += beforeGC.heapStatistics.usedHeapSize - afterGC.heapStatistics.usedHeapSize;
  }
  globalThis.gc();
  return { allocated: allocated / results.length, kept: (used() - before) / results.length };
}

answer({ measure });
