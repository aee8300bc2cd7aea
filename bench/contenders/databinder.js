import { library } from '../harness/library.js';

const { compile, createMessageSource, DataBinder, validateSync } = library;

const WAYS = {
  compile(type, options) {
    const binder = compile(type, options);
    return { call: (input) => binder.bindSync(input) };
  },
  dataBinder: (type) => ({
    call(input) {
      const binder = new DataBinder(type);
      binder.bind(input);
      return binder.validateSync();
    },
  }),
  existing: (type) => ({
    prepare: (input) => compile(type, { codegen: false }).bindSync(input).getTarget(),
    call: (object) => validateSync(object),
  }),
};

/** This library, in one of its ways of use, with its default options but for those given. */
export function contenderFor(Dto, { way = 'compile', ...options } = {}) {
  const { prepare, call } = WAYS[way](Dto, options);
  const source = createMessageSource();
  const describe = (error) => ({ path: error.field, message: source.getMessage(error, 'en') });
  return {
    prepare,
    validate(input) {
      const result = call(input);
      return result.hasErrors() ? result.getAllErrors().map(describe) : result.getTarget();
    },
  };
}

/** The same, on a workload's class. */
export async function create({ declaredIn = 'dto', ...options } = {}, workload) {
  const { Dto } = await import(`../${workload}/${declaredIn}.js`);
  return contenderFor(Dto, options);
}
