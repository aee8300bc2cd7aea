import { isIpv6 } from './ip-address';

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

const DEFAULT_PORTS: Readonly<Record<string, number>> = {
  ftp: 21,
  http: 80,
  https: 443,
  ws: 80,
  wss: 443,
};
const HOSTLESS_PROTOCOLS = ['data', 'file', 'jar', 'mailto', 'tel', 'urn'];

const ILLEGAL = /[\p{Cc}\p{Cf}\p{Z}"<>\\^`{|}]/u;
const BROKEN_ESCAPE = /%(?![\da-f]{2})/i;
// Whatever follows the protocol matches, so that a long text is read once.
const SECTIONS = /^([a-z][a-z\d+.-]*):(?:\/\/([^/?#]*))?([^?#]*)([^#]*)#?(.*)/is;
const SERVER = /^(?:\[([^\]%]*)(?:%[\w.]+)?\]|[^:@[\]]*)(?=(?::(\d*))?$)/;
const BRACKET = /[[\]]/;

/** Reads an absolute URL by the grammar of `java.net.URI`. Unlike `new URL()`, it mends nothing. */
export function parseUrl(text: string): UrlParts | undefined {
  const sections = ILLEGAL.test(text) ? null : SECTIONS.exec(text);
  if (!sections) return undefined;
  const [, scheme = '', authority = '', path = '', query = '', fragment = ''] = sections;
  const userEnd = authority.indexOf('@') + 1;
  const user = authority.slice(0, userEnd);
  const server = SERVER.exec(authority.slice(userEnd));
  if (!server || BRACKET.test(user) || BRACKET.test(path) || fragment.includes('#')) {
    return undefined;
  }

  const [host, ipv6, port = ''] = server;
  if (ipv6 === undefined ? BROKEN_ESCAPE.test(host) : !isIpv6(ipv6)) return undefined;
  const hasEscapes = text.includes('%');
  if (hasEscapes && [user, path, query, fragment].some((part) => BROKEN_ESCAPE.test(part))) {
    return undefined;
  }

  const protocol = scheme.toLowerCase();
  if (host === '' && (path === '' || !HOSTLESS_PROTOCOLS.includes(protocol))) return undefined;
  if (Number(port) > MAX_PORT) return undefined;
  const defaultPort = Object.hasOwn(DEFAULT_PORTS, protocol) ? DEFAULT_PORTS[protocol] : undefined;
  return { protocol, host: host.toLowerCase(), port: port === '' ? defaultPort : Number(port) };
}
