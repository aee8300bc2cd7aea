import { isEmailAddress } from '../formats/email-address';
import { MAX_PORT, parseUrl } from '../formats/url-parts';
import { badAttribute } from './attribute-checks';
import { defineBuiltIn } from './define-built-in';
import { assertRegExp, formatTest, patternKeyword, wholeMatch } from './whole-match';

interface PatternAttributes {
  /** The whole text must match it. */
  regexp: RegExp;
}

interface UrlAttributes extends Partial<PatternAttributes> {
  /** The only protocol allowed, without a colon. Without it: `http` and `https`. */
  protocol?: string;
  /** The only host allowed, in any letter case. */
  host?: string;
  /** The only port allowed. A URL without a port has its protocol's default. */
  port?: number;
}

const PROTOCOL = /^[a-z][a-z\d+.-]*$/i;

/**
 * The whole text must match `regexp`, with or without `^` and `$`.
 * @example
 * class Address { @Pattern(/\d{5}/) zip?: string; }
 */
export const Pattern = defineBuiltIn<string, PatternAttributes, never, ['regexp']>({
  name: 'Pattern',
  types: ['string'],
  positional: ['regexp'],
  verify: ({ regexp }) => assertRegExp(regexp),
  prepare({ regexp }) {
    const whole = wholeMatch(regexp);
    return (value) => whole.test(value);
  },
  schema: ({ regexp }, type) => patternKeyword(regexp, type),
});

/**
 * The text must be an email address. As in Java, the empty text passes: add `@NotBlank()`.
 * @example
 * class Employee { @NotBlank() @Email({ regexp: /.+@example\.com/ }) email!: string; }
 */
export const Email = defineBuiltIn<string, Partial<PatternAttributes>>({
  name: 'Email',
  types: ['string'],
  otherAttributes: ['regexp'],
  verify({ regexp }) {
    if (regexp !== undefined) assertRegExp(regexp);
  },
  prepare: ({ regexp }) => formatTest(isEmailAddress, regexp),
  schema: ({ regexp }, type) => ({ format: 'email', ...patternKeyword(regexp, type) }),
});

/**
 * The text must be an absolute URL: `http` or `https`, unless `protocol` names another.
 * As in Java, the empty text passes: add `@NotBlank()`.
 * @example
 * class Webhook { @NotBlank() @URL({ protocol: 'https' }) target!: string; }
 */
export const URL = defineBuiltIn<string, UrlAttributes>({
  name: 'URL',
  types: ['string'],
  otherAttributes: ['protocol', 'host', 'port', 'regexp'],
  verify: verifyUrlAttributes,
  prepare(attributes) {
    const { protocol = '', host = '', port = -1, regexp } = attributes;
    const protocols = protocol === '' ? ['http', 'https'] : [protocol.toLowerCase()];
    const onlyHost = host.toLowerCase();
    return formatTest((text) => {
      const url = parseUrl(text);
      if (!url || !protocols.includes(url.protocol)) return false;
      return (onlyHost === '' || url.host === onlyHost) && (port === -1 || url.port === port);
    }, regexp);
  },
  schema: ({ regexp }, type) => ({ format: 'uri', ...patternKeyword(regexp, type) }),
});

// Java writes "not set" as '' and -1, so those are taken too.
function verifyUrlAttributes({ protocol = '', host = '', port = -1, regexp }: UrlAttributes): void {
  if (typeof protocol !== 'string' || (protocol !== '' && !PROTOCOL.test(protocol))) {
    throw badAttribute('protocol', 'a name such as "https", without a colon', protocol);
  }
  const isHost =
    typeof host === 'string' && parseUrl(`http://${host}`)?.host === host.toLowerCase();
  if (host !== '' && !isHost) throw badAttribute('host', 'a host such as "example.com"', host);
  if (!Number.isInteger(port) || port < -1 || port > MAX_PORT) {
    throw badAttribute('port', `a whole number from 0 to ${MAX_PORT}`, port);
  }
  if (regexp !== undefined) assertRegExp(regexp);
}
