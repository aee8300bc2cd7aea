import assert from 'node:assert/strict';
import { runInNewContext } from 'node:vm';
import { gzipSync } from 'node:zlib';
import { BUNDLES } from '../contenders/bundles.js';
import { dottedPath } from '../harness/agreement.js';
import { availableOf } from '../harness/available.js';
import { bundleOf } from '../harness/bundle.js';
import { figure, times } from '../report/numbers.js';
import { table } from '../report/table.js';

const ANA = { name: 'Ana', email: 'ana@example.com', age: 30 };
const BROKEN = { name: ['A', '    ', undefined], email: ['ana'], age: [17, 18.5, 'old'] };

/** Runs a bundle with the language's own globals and no others. */
async function assertAgrees(label, code) {
  const send = runInNewContext(`${code}; (text) => form.check(JSON.parse(text))`);
  const check = (input) => send(JSON.stringify(input));
  assert.deepEqual({ ...(await check({ ...ANA, age: '30' })).value }, ANA, `${label} disagrees.`);
  assert.ok(!(await check({ name: 'Ana' })).issues, `${label} needs an optional field.`);
  for (const [key, values] of Object.entries(BROKEN)) {
    for (const value of values) {
      const { issues = [] } = await check({ ...ANA, [key]: value });
      const paths = new Set(issues.map(({ path }) => dottedPath(path)));
      assert.deepEqual([...paths], [key], `${label} disagrees on ${key} = ${value}.`);
    }
  }
}

/** What a form of three fields adds to a page. */
export async function bundle(options) {
  const sizes = [];
  for (const name of availableOf(BUNDLES, options)) {
    const code = await bundleOf(name);
    await assertAgrees(BUNDLES[name].label, code);
    const [minified, gzipped] = [Buffer.byteLength(code) / 1000, gzipSync(code).length / 1000];
    sizes.push({ name, ...BUNDLES[name], minified, gzipped });
  }
  const rows = sizes.map(({ label, minified, gzipped }) => [
    label,
    figure(minified),
    figure(gzipped),
    times(gzipped / sizes[0].gzipped),
  ]);
  return {
    figures: table([['Contender', 'Minified, kB', 'Gzipped, kB', '÷ ours'], ...rows]),
    sizes,
  };
}
