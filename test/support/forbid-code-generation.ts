// Does to the library what a CSP would. The real Node flag would also break Express 4 and vitest.
globalThis.Function = new Proxy(Function, {
  construct(target, args) {
    if (/[\\/]src[\\/]reflection[\\/]generate/.test(new Error().stack ?? '')) {
      throw new EvalError('Code generation from strings disallowed for this context');
    }
    return new target(...args);
  },
});
