/** The contender that the others are compared with. */
export const OURS = 'databinder';

/** What a contender gives. */
export const INSTANCES = 'class instances';
export const COPY = 'a plain copy';
const INPUT = 'its input';

const ours = (label, options, gives = INSTANCES) => ({
  label,
  gives,
  options,
  module: OURS,
  isLibrary: true,
});

/**
 * Each module's `create(options)` gives `{ validate(input) }`, which answers with the checked
 * object, or with a list of `{ path, message }`. A path stays in the form that its library gives
 * it. If there is a `prepare(json)` too, it makes the input before any timing.
 */
export const CONTENDERS = {
  [OURS]: ours('express-databinder'),
  'dto-of': ours('express-databinder, dtoOf', { declaredIn: 'dto-of' }),
  'data-binder': ours('express-databinder, new DataBinder', { way: 'dataBinder' }),
  validate: ours('express-databinder, validateSync', { way: 'existing' }, INPUT),
  'no-codegen': ours('express-databinder, codegen: false', { codegen: false }),
  'hand-written': { label: 'hand-written code', gives: INSTANCES },
  ajv: { label: 'ajv', gives: INPUT },
  'ajv-utf16': {
    label: 'ajv, unicode: false',
    gives: INPUT,
    module: 'ajv',
    // Lengths count UTF-16 units, as ours do. The option is deprecated, which ajv would log.
    options: { unicode: false, logger: false },
  },
  arktype: { label: 'ArkType', gives: INPUT },
  valibot: { label: 'Valibot', gives: COPY },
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
  'json-parse': { label: 'JSON.parse alone', gives: 'unchecked data', checksNothing: true },
};

/** Whether a contender must answer with instances of the workload's classes. */
export const buildsInstances = (name) => CONTENDERS[name].gives === INSTANCES;

/** Imports one contender and no other, for `order` or `sign-up`. */
export async function loadContender(name, workload = 'order') {
  const { module = name, options, checksNothing } = CONTENDERS[name];
  const folder = module === OURS || checksNothing ? '.' : `./${workload}`;
  const { create } = await import(`${folder}/${module}.js`);
  const { validate, prepare = (input) => input } = await create(options, workload);
  return { validate, prepare };
}
