// Binds without end, with everything that could be a cache key changing as it goes.
import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import { dirname, parse } from 'node:path';
import { requireBesideLibrary } from '../harness/library-folder.js';
import { library } from '../harness/library.js';
import { answer, probeSettings } from '../harness/processes.js';
import { decorate } from '../order/decorate.js';

const { compile, createMessageSource, Each, Field, Integer, mapOf, Min, Size } = library;
const { binds, samples } = probeSettings();

class Shelf {
  label;
  counts;
}
class Stock {
  shelves;
}
decorate(Shelf, {
  label: [Field(String), Size({ min: 2, max: 20 })],
  counts: [Field([Integer]), Each(Min(0))],
});
decorate(Stock, { shelves: [Field(mapOf(Shelf))] });

const stocks = compile(Stock);
const source = createMessageSource();
const locales = dirname(requireBesideLibrary.resolve('express-databinder/locales/en.json'));
const languages = readdirSync(locales).map((file) => parse(file).name);

function bindValid(serial) {
  const text = `{"shelves":{"s${serial}":{"label":"ok","counts":[${serial}]}}}`;
  assert.equal(stocks.bindSync(JSON.parse(text)).hasErrors(), false);
}

function bindInvalid(serial) {
  const counts = `${'1,'.repeat(serial % 251)}${serial % 3 === 0 ? '"many"' : -serial - 1}`;
  const text = `{"shelves":{"s${serial}":{"label":"x","counts":[${counts}]}}}`;
  const errors = stocks.bindSync(JSON.parse(text)).getAllErrors();
  const header = `${languages[serial % languages.length]},x-${serial.toString(36)};q=0.5`;
  assert.equal(errors.length, 2);
  for (const error of errors) assert.ok(error.field && source.getMessage(error, header));
}

function measure() {
  const heaps = [];
  for (let done = 0; done < binds;) {
    bindValid(done);
    bindInvalid(done / 2);
    done += 2;
    // At uneven distances, or the samples would keep step with the caches' cycle.
    const stride = binds / samples;
    const early = (heaps.length % 10) * 346;
    if (done < (heaps.length + 1) * stride - early) continue;
    globalThis.gc();
    heaps.push({ done, bytes: process.memoryUsage().heapUsed });
  }
  return { heaps, languages: languages.length };
}

answer({ measure });
