const IPV4 = /^\d{1,3}(?:\.\d{1,3}){3}$/;
const HEX_GROUP = /^[\da-f]{1,4}$/i;
const IPV6_GROUPS = 8;
const MAX_IPV6_LENGTH = 45;

/** Whether the string is four numbers up to 255, with dots between them. */
export function isIpv4(text: string): boolean {
  return IPV4.test(text) && text.split('.').every((part) => Number(part) <= 255);
}

/** Whether the string is an IPv6 address without a zone. It may end in an IPv4 address. */
export function isIpv6(text: string): boolean {
  if (text.length > MAX_IPV6_LENGTH) return false;
  const tailStart = text.lastIndexOf(':') + 1;
  const inHex = isIpv4(text.slice(tailStart)) ? `${text.slice(0, tailStart)}0:0` : text;
  const halves = inHex.split('::');
  const groups = halves.flatMap((half) => (half === '' ? [] : half.split(':')));
  if (!groups.every((group) => HEX_GROUP.test(group))) return false;
  if (halves.length === 1) return groups.length === IPV6_GROUPS;
  return halves.length === 2 && groups.length < IPV6_GROUPS;
}
