// The one import of i18next. scripts/build.js makes Node load it on first use, and keeps this
// file apart, so that a bundler can leave i18next out.
import { createInstance } from 'i18next';

/** Makes an i18next instance. */
export function newInstance(): object {
  return createInstance();
}
