// The work of a route beyond checking a JSON body. Each task has contenders of its own.
import { COPY, INSTANCES, OURS } from './index.js';

const DECLARED = 'declared fields';

const ours = (detail, gives, more) => ({
  label: `express-databinder, ${detail}`,
  gives,
  module: OURS,
  isLibrary: true,
  ...more,
});
const zod = (label, options) => ({ label, gives: COPY, module: 'zod', options });
const feature = (detail, variant, needs) =>
  ours(detail, INSTANCES, { options: { variant }, needs });

const search = (source) => ({
  folder: 'search',
  contenders: {
    [OURS]: ours('query() and form()', INSTANCES, { options: { source } }),
    'zod-compiled': zod('zod, z.compile after node:querystring', { source }),
  },
});

/**
 * `<folder>/task.js` has a task's `inputsFor(options)`, `isExpected(result)` and
 * `assertAgrees(call, contender)`. Each module of `contenders/<folder>/` has a `create(options)`,
 * which gives the function to time.
 */
export const TASKS = {
  response: {
    contenders: {
      [OURS]: ours('responds', DECLARED, { module: 'responds', needs: 'responds' }),
      serialize: ours('serialize', DECLARED, { module: 'serialize' }),
      'fast-json-stringify': { label: 'fast-json-stringify', gives: DECLARED },
      'json-stringify': {
        label: 'JSON.stringify alone',
        gives: 'every property',
        checksNothing: true,
      },
    },
  },
  query: search('query'),
  form: search('form'),
  update: {
    isAsync: true,
    contenders: {
      [OURS]: ours('onto', INSTANCES),
      zod: zod('zod', { compiled: false }),
      'zod-compiled': zod('zod, z.compile', { compiled: true }),
    },
  },
  features: {
    contenders: {
      [OURS]: feature('as it is', 'plain'),
      naming: feature("naming: 'snake_case'", 'naming', 'naming'),
      'one-way': feature('readOnly and writeOnly', 'oneWay', 'readOnly'),
      role: feature('a readOnly function', 'role', 'readOnly'),
      'defined-type': feature('defineType', 'definedType', 'defineType'),
      'no-codegen': feature('codegen: false', 'noCodegen'),
    },
  },
};

/** Imports one contender and no other, with its task. */
export async function loadTask(task, name) {
  const { folder = task, isAsync, contenders } = TASKS[task];
  const { module = name, options } = contenders[name];
  const { inputsFor, isExpected, assertAgrees } = await import(`../${folder}/task.js`);
  const { create } = await import(`./${folder}/${module}.js`);
  return { call: create(options), inputs: inputsFor(options), isExpected, assertAgrees, isAsync };
}
