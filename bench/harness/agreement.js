import assert from 'node:assert/strict';
import { buildsInstances, CONTENDERS, loadContender } from '../contenders/index.js';
import { bodiesFor, orderText } from '../order/inputs.js';
import { RULES, TEN_ERRORS } from '../order/rules.js';

/** `items[0].sku`, `/items/0/sku` and lists of keys or of `{ key }` all become `items.0.sku`. */
export function dottedPath(path) {
  const keys = typeof path === 'string' ? path.match(/\w+/g) : path;
  return Array.from(keys ?? [], (key) => key.key ?? key).join('.');
}

async function assertAccepts(name, validate, text) {
  const order = await validate(JSON.parse(text));
  assert.deepEqual(JSON.parse(JSON.stringify(order)), JSON.parse(text));
  if (!buildsInstances(name)) return;
  // By name, since dtoOf makes classes of its own.
  const classes = [order, order.address, ...order.items].map(({ constructor }) => constructor.name);
  assert.deepEqual([...new Set(classes)], ['Order', 'Address', 'Item'], 'built no instances');
}

async function rejectedPaths(validate, text) {
  const problems = await validate(JSON.parse(text));
  assert.ok(Array.isArray(problems), 'accepted the order');
  for (const { message } of problems) assert.match(message, /\w/);
  return problems.map(({ path }) => dottedPath(path));
}

function* checksFor(name, validate) {
  for (const items of [1, 20, 1000]) {
    const [text] = bodiesFor({ items });
    yield [`a valid order of ${items}`, () => assertAccepts(name, validate, text)];
  }
  for (const [path, { good, bad }] of Object.entries(RULES)) {
    const withValue = (value) => orderText(3, 0, { [path]: value });
    for (const value of good) {
      yield [`${path} = ${value}`, () => assertAccepts(name, validate, withValue(value))];
    }
    for (const value of [...bad, null, undefined]) {
      const assertRejects = async () => {
        const paths = await rejectedPaths(validate, withValue(value));
        // Some report a missing object, and others each of its fields.
        const isThere = (found) => `${found}.`.startsWith(`${path}.`);
        assert.ok(paths.length > 0 && paths.every(isThere), `reported [${paths}]`);
      };
      yield [`${path} = ${JSON.stringify(value)}`, assertRejects];
    }
  }
  for (const text of bodiesFor({ items: 20, invalid: true })) {
    const assertTen = async () =>
      assert.deepEqual(
        (await rejectedPaths(validate, text)).sort(),
        Object.keys(TEN_ERRORS).sort(),
      );
    yield ['the ten errors', assertTen];
  }
}

/** Throws unless each contender accepts and rejects exactly what the order's rules say. */
export async function assertAgreement(names) {
  for (const name of names.filter((one) => !CONTENDERS[one].readsText)) {
    for (const [subject, check] of checksFor(name, await loadContender(name))) {
      await check().catch((cause) => {
        throw new Error(`${name} disagrees on ${subject}.`, { cause });
      });
    }
  }
}
