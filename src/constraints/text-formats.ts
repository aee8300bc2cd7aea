import { isEmailAddress } from '../formats/email-address';
import { hasTopLevelDomain } from '../formats/host-name';
import { isEverydayUrl, MAX_PORT, parseUrl } from '../formats/url-parts';
import { assertBoolean, badAttribute } from './attribute-checks';
import { defineBuiltIn } from './define-built-in';
import { assertRegExp, formatTest, patternKeyword, wholeMatch } from './whole-match';

interface PatternAttributes {
  /** The whole string must match it. */
  regexp: RegExp;
}

interface EmailAttributes extends Partial<PatternAttributes> {
  /** Whether the domain must end in a top-level domain, so that `ada@gmail` and IP addresses fail. */
  requireTld?: boolean;
}

interface UrlAttributes extends Partial<PatternAttributes> {
  /** Whether the host must end in a top-level domain, so that `http://foo` and IP addresses fail. */
  requireTld?: boolean;
  /** The only protocol allowed, without a colon. By default `http` and `https` are. */
  protocol?: string;
  /** The only host allowed, in any letter case. */
  host?: string;
  /** The only port allowed. A URL without a port has its protocol's default. */
  port?: number;
}

const HOST = /^(?:\[[\da-f]*:[\w:.%]*\]|[^\p{Cc}\p{Cf}\p{Z}"<>\\^`{|}/?#:@[\]]+)$/iu;
const PROTOCOL = /^[a-z][a-z\d+.-]*$/i;

/**
 * The whole string must match `regexp`, with or without `^` and `$`.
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
 * The string must be an email address. As in Java, the empty string passes: add `@NotBlank()`.
 *
 * The domain is a host name or a real IP address. Invisible characters and emoji fail, `©` and `™`
 * too. The whole string must match `regexp`.
 * @example
 * class Employee { @NotBlank() @Email({ regexp: /.+@example\.com/ }) email!: string; }
 */
export const Email = defineBuiltIn<string, EmailAttributes>({
  name: 'Email',
  types: ['string'],
  otherAttributes: ['regexp', 'requireTld'],
  verify: verifyFormatAttributes,
  prepare: ({ regexp, requireTld = false }) =>
    formatTest((text) => isEmailAddress(text, requireTld), regexp),
  schema: ({ regexp }, type) => ({ format: 'email', ...patternKeyword(regexp, type) }),
});

/**
 * The string must be an absolute URL: `http` or `https`, unless `protocol` names another.
 * As in Java, the empty string passes: add `@NotBlank()`.
 *
 * `http`, `https`, `ws`, `wss` and `ftp` need `//host`. `new URL()` accepts whatever passes. An
 * IPv6 address with a zone fails, and so do spaces, backslashes, invisible characters and a stray
 * `%`. `|`, `^` and brackets pass after the host, and braces after the path. `host` and `protocol`
 * compare without case, and a URL without a port has its protocol's default.
 * @example
 * class Webhook { @NotBlank() @URL({ protocol: 'https' }) target!: string; }
 */
export const URL = defineBuiltIn<string, UrlAttributes>({
  name: 'URL',
  types: ['string'],
  otherAttributes: ['protocol', 'host', 'port', 'regexp', 'requireTld'],
  verify: verifyUrlAttributes,
  prepare(attributes) {
    const { protocol = '', host = '', port = -1, regexp, requireTld = false } = attributes;
    const protocols = protocol === '' ? ['http', 'https'] : [protocol.toLowerCase()];
    const onlyHost = host.toLowerCase();
    const isAllowed = (text: string): boolean => {
      const url = parseUrl(text);
      if (!url || !protocols.includes(url.protocol)) return false;
      if (requireTld && !hasTopLevelDomain(url.host)) return false;
      return (onlyHost === '' || url.host === onlyHost) && (port === -1 || url.port === port);
    };
    if (onlyHost !== '' || port !== -1) return formatTest(isAllowed, regexp);
    if (protocol === '')
      return formatTest((text) => isEverydayUrl(text) || isAllowed(text), regexp);
    const start = `${protocol.toLowerCase()}:`;
    return formatTest(
      (text) => (isEverydayUrl(text) ? text.startsWith(start) : isAllowed(text)),
      regexp,
    );
  },
  schema: ({ regexp }, type) => ({ format: 'uri', ...patternKeyword(regexp, type) }),
});

function verifyFormatAttributes({ regexp, requireTld }: EmailAttributes): void {
  if (regexp !== undefined) assertRegExp(regexp);
  if (requireTld !== undefined) assertBoolean('requireTld', requireTld);
}

// In Java, '' and -1 mean "not set", so ported declarations may have them.
function verifyUrlAttributes({
  protocol = '',
  host = '',
  port = -1,
  ...rest
}: UrlAttributes): void {
  if (typeof protocol !== 'string' || (protocol !== '' && !PROTOCOL.test(protocol))) {
    throw badAttribute('protocol', 'a name such as "https", without a colon', protocol);
  }
  const isHost = typeof host === 'string' && HOST.test(host);
  if (host !== '' && !isHost) throw badAttribute('host', 'a host such as "example.com"', host);
  if (!Number.isInteger(port) || port < -1 || port > MAX_PORT) {
    throw badAttribute('port', `a whole number from 0 to ${MAX_PORT}`, port);
  }
  verifyFormatAttributes(rest);
}
