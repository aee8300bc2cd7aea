import { type compile as compileInCore, compileWith } from '../src/api/compile';
import {
  standardSchemaWith,
  type toStandardSchema as toStandardSchemaInCore,
} from '../src/api/to-standard-schema';
import type { MessageSource } from '../src/messages/catalog-source';
import { type MessageSourceOptions, messageSourceWith } from '../src/messages/message-source';
import { ALL_LANGUAGES } from './bundled-languages';

/**
 * Makes a message source from the app's messages and the bundled ones, in all bundled languages.
 * @example
 * const source = createMessageSource({ messages: { de: { 'Size.user.name': 'zu kurz' } } });
 * source.getMessage(error, 'de-AT');
 */
export function createMessageSource(options: MessageSourceOptions = {}): MessageSource {
  return messageSourceWith(ALL_LANGUAGES, options);
}

const BUNDLED_ONLY = createMessageSource();

/**
 * Plans binding and validation once, as the middleware does. Throws for a mistake in a declaration.
 * @example
 * const orders = compile(Order);
 * const order = orders.bindSync(json).orThrow();
 */
export const compile: typeof compileInCore = (type, options = {}) =>
  compileWith(BUNDLED_ONLY, type, options);

/**
 * Checks a DTO for form libraries, with the verdicts of `compile`. It takes and gives property names.
 * In a page, import it from `express-databinder/core`, which holds English only.
 */
export const toStandardSchema: typeof toStandardSchemaInCore = (type, options = {}) =>
  standardSchemaWith(ALL_LANGUAGES, type, options);
