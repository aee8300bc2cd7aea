/** The parts of a URL that a constraint can ask for, in lower case. */
export interface UrlParts {
  readonly protocol: string;
  /** Empty only for a protocol that needs no host. */
  readonly host: string;
  /** As written, or else the protocol's default. */
  readonly port: number | undefined;
}

/** The greatest port number. */
export const MAX_PORT = 65_535;

// These protocols need a host. Any other may go without, as `mailto:` and `sms:` do.
const DEFAULT_PORTS = new Map([
  ['ftp', 21],
  ['http', 80],
  ['https', 443],
  ['ws', 80],
  ['wss', 443],
]);

const ILLEGAL = /[\p{Cc}\p{Cf}\p{Z}"<>\\]|%(?![\da-f]{2})/iu;
// RFC 3986 has no place for | ^ ` { }, but browsers leave some unescaped, so real links have them.
const ILLEGAL_IN_PATH = /[`{}]/;
const ILLEGAL_IN_FRAGMENT = /[`#]/;
// Anything matches after the protocol, so the expression never backtracks in a long string.
const SECTIONS = /^([a-z][a-z\d+.-]*):(?:\/\/([^/?#]*))?([^?#]*)([^#]*)#?(.*)/is;
const AUTHORITY = /^(?:[^@[\]|^`{}]*@)?(\[[\da-f:.]*\]|[^:@[\]|^`{}]*)(?::(\d*))?$/i;

// Far above what DNS allows. Encoding a name that is not ASCII takes quadratic time.
const MAX_HOST_LENGTH = 1000;

const PLAIN = String.raw`[\w.~!$&'()*+,;=:@/?-]*`;
const WITH_ESCAPES = String.raw`${PLAIN}(?:%[\da-fA-F]{2}${PLAIN})*`;
// An `xn--` label is left to the full parser, since it may not decode.
const EVERYDAY_URL = new RegExp(
  String.raw`^https?://(?:(?!xn--)[a-z\d-]+\.)+[a-z]{2,63}(?::\d{1,4})?` +
    `(?:[/?]${WITH_ESCAPES})?(?:#${WITH_ESCAPES})?$`,
);

/**
 * A quick test for the usual spelling of an `http` or `https` URL with a top-level domain.
 * {@link parseUrl} takes all that it passes, and more.
 */
export function isEverydayUrl(text: string): boolean {
  return text.length <= MAX_HOST_LENGTH && EVERYDAY_URL.test(text);
}

/**
 * Reads an absolute URL. `new URL()` takes all that this does, but also repairs mistakes such as
 * spaces, backslashes and missing slashes, which other parsers then read differently.
 */
export function parseUrl(text: string): UrlParts | undefined {
  const sections = ILLEGAL.test(text) ? null : SECTIONS.exec(text);
  if (!sections) return undefined;
  const [, scheme = '', authority = '', path = '', query = '', fragment = ''] = sections;
  const server = AUTHORITY.exec(authority);
  if (!server || ILLEGAL_IN_PATH.test(path) || ILLEGAL_IN_FRAGMENT.test(fragment)) return undefined;
  const [, host = '', port = ''] = server;
  const protocol = scheme.toLowerCase();
  const defaultPort = DEFAULT_PORTS.get(protocol);
  if (host === '' && (defaultPort !== undefined || (path === '' && query.length <= 1))) {
    return undefined;
  }
  if (host.length > MAX_HOST_LENGTH || !platformCanParse(text)) return undefined;
  return { protocol, host: host.toLowerCase(), port: port === '' ? defaultPort : Number(port) };
}

// `URL.canParse` is missing from older browsers.
function platformCanParse(text: string): boolean {
  try {
    new URL(text);
    return true;
  } catch {
    return false;
  }
}
