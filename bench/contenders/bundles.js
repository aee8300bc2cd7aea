import { OURS } from './index.js';

/** The files of bundle/. Each exports the same form's `check`, as a Standard Schema has it. */
export const BUNDLES = {
  [OURS]: {
    label: 'express-databinder, toStandardSchema',
    isLibrary: true,
    needs: 'toStandardSchema',
  },
  compile: { label: 'express-databinder, compile', isLibrary: true },
  zod: { label: 'zod' },
  'zod-mini': { label: 'zod, zod/mini' },
  valibot: { label: 'Valibot' },
};
