import assert from 'node:assert/strict';
import { buildsInstances, CONTENDERS, loadContender } from '../contenders/index.js';
import { bodiesFor, orderText } from '../order/inputs.js';
import { RULES, TEN_ERRORS } from '../order/rules.js';
import { bodiesFor as signUpBodies, signUpText } from '../sign-up/inputs.js';
import { RULES as SIGN_UP_RULES } from '../sign-up/rules.js';

/** `items[0].sku`, `/items/0/sku` and lists of keys or of `{ key }` all become `items.0.sku`. */
export function dottedPath(path) {
  const keys = typeof path === 'string' ? path.match(/\w+/g) : path;
  return Array.from(keys ?? [], (key) => key.key ?? key).join('.');
}

const WORKLOADS = {
  order: {
    rules: RULES,
    textWith: (changes) => orderText(3, 0, changes),
    valid: [1, 20, 1000].map((items) => orderText(items)),
    invalid: bodiesFor({ items: 20, invalid: true }),
    classes: ['Order', 'Address', 'Item'],
    objectsIn: (order) => [order, order.address, ...order.items],
  },
  'sign-up': {
    rules: SIGN_UP_RULES,
    textWith: (changes) => signUpText(0, changes),
    valid: signUpBodies(),
    invalid: [],
    classes: ['SignUp'],
    objectsIn: (signUp) => [signUp],
  },
};

async function assertAccepts(name, { classes, objectsIn }, validate, text) {
  const result = await validate(JSON.parse(text));
  assert.deepEqual(JSON.parse(JSON.stringify(result)), JSON.parse(text));
  if ('startsAt' in result) assert.ok(result.startsAt instanceof Date, 'made no Date');
  if (!buildsInstances(name)) return;
  // By name, since dtoOf makes classes of its own.
  const names = objectsIn(result).map(({ constructor }) => constructor.name);
  assert.deepEqual([...new Set(names)], classes, 'built no instances');
}

async function rejectedPaths(validate, text) {
  const problems = await validate(JSON.parse(text));
  assert.ok(Array.isArray(problems), 'accepted the input');
  for (const { message } of problems) assert.match(message, /\w/);
  return problems.map(({ path }) => dottedPath(path));
}

function* checksFor(name, workload, validate) {
  const accepts = (text) => () => assertAccepts(name, workload, validate, text);
  for (const text of workload.valid) yield ['a valid input', accepts(text)];
  for (const [path, { good, bad, copyTo = path }] of Object.entries(workload.rules)) {
    const withValue = (value) => workload.textWith({ [path]: value, [copyTo]: value });
    for (const value of good) yield [`${path} = ${value}`, accepts(withValue(value))];
    // Some report a missing object and others each of its fields; some an element and others its list.
    const isThere = (found) =>
      `${found}.`.startsWith(`${path}.`) || [copyTo, path.replace(/\.\d+$/, '')].includes(found);
    for (const value of [...bad, null, undefined]) {
      const assertRejects = async () => {
        const paths = await rejectedPaths(validate, withValue(value));
        assert.ok(paths.length > 0 && paths.every(isThere), `reported [${paths}]`);
      };
      yield [`${path} = ${JSON.stringify(value)}`, assertRejects];
    }
  }
  for (const text of workload.invalid) {
    const assertTen = async () =>
      assert.deepEqual(
        (await rejectedPaths(validate, text)).sort(),
        Object.keys(TEN_ERRORS).sort(),
      );
    yield ['the ten errors', assertTen];
  }
}

/** Throws unless each contender accepts and rejects exactly what each workload's rules say. */
export async function assertAgreement(names) {
  for (const name of names.filter((one) => !CONTENDERS[one].checksNothing)) {
    for (const [title, workload] of Object.entries(WORKLOADS)) {
      const { validate, prepare } = await loadContender(name, title);
      for (const [input, check] of checksFor(name, workload, (json) => validate(prepare(json)))) {
        await check().catch((cause) => {
          throw new Error(`${name} disagrees on the ${title}: ${input}.`, { cause });
        });
      }
    }
  }
}
