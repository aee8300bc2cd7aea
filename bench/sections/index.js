/**
 * Each section answers with `{ figures, comparisons? }`, and with what the headline reads. They are
 * imported on demand, because the peers may not be installed when the benchmark starts.
 */
export const SECTIONS = {
  'sign-up': async () => (await import('./sign-up.js')).signUp,
  valid: async () => (await import('./valid.js')).valid,
  errors: async () => (await import('./errors.js')).errors,
  response: async () => (await import('./tasks.js')).response,
  query: async () => (await import('./tasks.js')).query,
  update: async () => (await import('./tasks.js')).update,
  features: async () => (await import('./tasks.js')).features,
  'http-page': async () => (await import('./http-page.js')).httpPage,
  http: async () => (await import('./http.js')).http,
  scaling: async () => (await import('./scaling.js')).scaling,
  heap: async () => (await import('./heap.js')).heap,
  'start-up': async () => (await import('./start-up.js')).startUp,
  bundle: async () => (await import('./bundle.js')).bundle,
  huge: async () => (await import('./huge.js')).huge,
  refusals: async () => (await import('./refusals.js')).refusals,
};
