import { hasTopLevelDomain, isHostName } from './host-name';
import { isIpv4, isIpv6 } from './ip-address';

const MAX_LOCAL_LENGTH = 64;
const MAX_LENGTH = 320;

const EVERYDAY_ADDRESS = /^[\w+-]+(?:\.[\w+-]+)*@(?:\w+(?:-+\w+)*\.)+?[a-zA-Z][a-zA-Z]+$/;
// Invisible characters and emoji. As in Java, nothing beyond U+FFFF passes either.
const UNWANTED = /(?! )[\p{Z}\p{Cc}\p{Cf}\p{Cs}\p{DI}\p{ExtPict}\u{20e3}\ufffd-\u{10ffff}]/u;
// Words with one dot between them. A word is quoted, or is free of RFC 5322's special characters.
const LOCAL_PART = /^(?:(?:[^ "(),.:;<>@[\\\]]+|"(?:[^"\\]|\\["\\])+")(?:\.(?!$)|$))+$/;
const ADDRESS_LITERAL = /^\[(ipv6:)?(.*)\]$/i;

/** Whether the string is one email address, without a display name or a comment. */
export function isEmailAddress(text: string, requireTld: boolean): boolean {
  // The quick path for the usual spelling. No part of an address this short can be too long.
  const isEveryday = text.length <= MAX_LOCAL_LENGTH && EVERYDAY_ADDRESS.test(text);
  return isEveryday || isAnyAddress(text, requireTld);
}

function isAnyAddress(text: string, requireTld: boolean): boolean {
  if (text.length > MAX_LENGTH || UNWANTED.test(text)) return false;
  const at = text.lastIndexOf('@');
  if (at < 1 || at > MAX_LOCAL_LENGTH) return false;
  const domain = text.slice(at + 1);
  if (!LOCAL_PART.test(text.slice(0, at))) return false;
  return requireTld ? isHostName(domain) && hasTopLevelDomain(domain) : isMailDomain(domain);
}

function isMailDomain(domain: string): boolean {
  const [, ipv6Tag, address] = ADDRESS_LITERAL.exec(domain) ?? [];
  if (address === undefined) return isHostName(domain);
  return ipv6Tag === undefined ? isIpv4(address) : isIpv6(address);
}
