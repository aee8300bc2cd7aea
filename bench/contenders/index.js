/** The contender that the others are compared with. */
export const OURS = 'databinder';

const INSTANCES = 'class instances';
const COPY = 'a plain copy';
const INPUT = 'its input';

/**
 * Each module's `create(options)` gives `{ validate(input) }`, which answers with the order, or
 * with a list of `{ path, message }`. A path stays in the form that its library gives it.
 */
export const CONTENDERS = {
  [OURS]: { label: 'express-databinder', gives: INSTANCES },
  'dto-of': { label: 'express-databinder, dtoOf', gives: INSTANCES },
  'no-codegen': {
    label: 'express-databinder, codegen: false',
    gives: INSTANCES,
    module: OURS,
    options: { codegen: false },
  },
  'hand-written': { label: 'hand-written code', gives: INSTANCES },
  ajv: { label: 'ajv', gives: INPUT },
  'ajv-utf16': {
    label: 'ajv, unicode: false',
    gives: INPUT,
    module: 'ajv',
    // Lengths count UTF-16 units, as ours do. The option is deprecated, which ajv would log.
    options: { unicode: false, logger: false },
  },
  arktype: { label: 'arktype', gives: INPUT },
  valibot: { label: 'valibot', gives: COPY },
  zod: { label: 'zod', gives: COPY, options: { compiled: false } },
  'zod-compiled': {
    label: 'zod, z.compile',
    gives: COPY,
    module: 'zod',
    options: { compiled: true },
  },
  vinejs: { label: 'VineJS', gives: COPY, isAsync: true },
  'class-validator': { label: 'class-validator', gives: INSTANCES },
  'express-validator': { label: 'express-validator', gives: INPUT, isAsync: true },
  'json-parse': { label: 'JSON.parse alone', gives: 'unchecked data', readsText: true },
};

/** Whether a contender must answer with instances of the order's classes. */
export const buildsInstances = (name) => CONTENDERS[name].gives === INSTANCES;

/** Imports one contender and no other, and gives its `validate`. */
export async function loadContender(name) {
  const { module = name, options } = CONTENDERS[name];
  return (await import(`./${module}.js`)).create(options).validate;
}
