import { library } from '../harness/library.js';
import { isAvailable } from './classes.js';

/** The app's own rule, as a constraint. */
export const Available = library.defineConstraint({
  name: 'Available',
  message: 'is reserved',
  isValid: isAvailable,
});
