import { requireBesideLibrary } from './library-folder.js';

/** The built package, loaded by its name and so through its `exports`, as an app loads it. */
export const library = requireBesideLibrary('express-databinder');
