// The one import of i18next. scripts/lazy-imports.js makes Node load it on first use.
import { createInstance } from 'i18next';

/** Makes an i18next instance. */
export function newInstance(): object {
  return createInstance();
}
