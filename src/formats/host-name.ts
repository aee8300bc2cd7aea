const MAX_NAME_LENGTH = 255;
const MAX_LABEL_LENGTH = 63;

// The full stop, and its ideographic and full-width forms, which RFC 3490 also takes.
const DOTS = /[.\u3002\uff0e\uff61]/;
const LABEL = /^(?!-)[\w\P{ASCII}-]+(?<!-)$/u;
const NON_ASCII = /\P{ASCII}/u;
// `URL` drops some of these without complaint, so two different names would look alike.
const INVISIBLE = /[\p{C}\p{Z}]/u;
const TOP_LEVEL_LABEL = /^(?:[a-z]{2,}|xn--[a-z\d-]+)$/;

/** Whether the string is a host name, in any script, whose ASCII form fits the limits of DNS. */
export function isHostName(text: string): boolean {
  if (text.length > MAX_NAME_LENGTH) return false;
  let length = -1;
  for (const label of text.split(DOTS)) {
    const ascii = asciiFormOf(label);
    if (ascii === undefined || ascii.length > MAX_LABEL_LENGTH) return false;
    length += ascii.length + 1;
  }
  return length <= MAX_NAME_LENGTH;
}

/**
 * Whether a host has two labels or more, and the last has the form of a top-level domain, as no
 * IP address does. No list of the registered domains is consulted.
 */
export function hasTopLevelDomain(host: string): boolean {
  const labels = host.split(DOTS);
  if (labels.at(-1) === '') labels.pop();
  const last = labels.pop() ?? '';
  if (labels.length === 0 || labels.includes('') || last.length > MAX_NAME_LENGTH) return false;
  return TOP_LEVEL_LABEL.test(asciiFormOf(last) ?? '');
}

/** A label as DNS has it, such as `xn--bcher-kva` for `Bücher`, if it has such a form. */
function asciiFormOf(label: string): string | undefined {
  const folded = label.normalize('NFKC').toLowerCase();
  if (!LABEL.test(folded)) return undefined;
  if (!NON_ASCII.test(folded)) return folded;
  if (INVISIBLE.test(folded) || folded.startsWith('xn--')) return undefined;
  try {
    return new URL(`http://${folded}`).hostname;
  } catch {
    return undefined;
  }
}
