const MAX_NAME_LENGTH = 255;
const MAX_LABEL_LENGTH = 63;
const ENCODED_PREFIX = 'xn--';

const DOTS = /[.\u3002\uff0e\uff61]/;
const LABEL = /^(?!-)[\w\P{ASCII}-]+(?<!-)$/u;
const NON_ASCII = /\P{ASCII}/u;
const PROHIBITED = /[\p{C}\p{Z}\u2ff0-\u2fff\ufffc\ufffd]/u;
const RIGHT_TO_LEFT = /(?![\p{M}\p{N}])[\u05be-\u05ff\u061b-\u08ff\ufb1d-\ufdfc\ufe70-\ufefc]/u;
const LEFT_TO_RIGHT = /(?![\u05be-\u08ff\ufb1d-\ufdfc\ufe70-\ufefc])\p{L}/u;

/** Whether the text is a host name, in any script, whose ASCII form fits the limits of DNS. */
export function isHostName(text: string): boolean {
  if (text.length > MAX_NAME_LENGTH) return false;
  let length = -1;
  for (const label of text.split(DOTS)) {
    const labelLength = asciiLength(label);
    if (labelLength === undefined || labelLength > MAX_LABEL_LENGTH) return false;
    length += labelLength + 1;
  }
  return length <= MAX_NAME_LENGTH;
}

// The length of a label's ASCII form under RFC 3490, if it has one.
function asciiLength(label: string): number | undefined {
  const folded = label.normalize('NFKC').toLowerCase().replaceAll('ß', 'ss').replaceAll('ς', 'σ');
  if (!LABEL.test(folded)) return undefined;
  if (!NON_ASCII.test(folded)) return folded.length;
  if (PROHIBITED.test(folded) || folded.startsWith(ENCODED_PREFIX)) return undefined;
  if (RIGHT_TO_LEFT.test(folded) && !isRightToLeftThroughout(folded)) return undefined;
  return ENCODED_PREFIX.length + punycodeLength(Array.from(folded, (c) => c.codePointAt(0) ?? 0));
}

function isRightToLeftThroughout(label: string): boolean {
  const ends = [label.charAt(0), label.charAt(label.length - 1)];
  return !LEFT_TO_RIGHT.test(label) && ends.every((end) => RIGHT_TO_LEFT.test(end));
}

// Counts the output of RFC 3492's encoder. The numbers here and below are its parameters.
function punycodeLength(points: readonly number[]): number {
  const asciiCount = points.filter((point) => point < 0x80).length;
  const others = [...new Set(points)].filter((point) => point >= 0x80).sort((a, b) => a - b);
  let length = asciiCount === 0 ? 0 : asciiCount + 1;
  let placed = asciiCount;
  let bias = 72;
  let delta = 0;
  let next = 0x80;
  for (const current of others) {
    delta += (current - next) * (placed + 1);
    for (const point of points) {
      if (point < current) delta++;
      if (point !== current) continue;
      length += deltaLength(delta, bias);
      bias = nextBias(Math.floor(delta / (placed === asciiCount ? 700 : 2)), ++placed);
      delta = 0;
    }
    delta++;
    next = current + 1;
  }
  return length;
}

function deltaLength(delta: number, bias: number): number {
  for (let length = 1, rest = delta; ; length++) {
    const threshold = Math.min(Math.max(36 * length - bias, 1), 26);
    if (rest < threshold) return length;
    rest = Math.floor((rest - threshold) / (36 - threshold));
  }
}

function nextBias(dampedDelta: number, placed: number): number {
  let rest = dampedDelta + Math.floor(dampedDelta / placed);
  let bias = 0;
  for (; rest > 455; bias += 36) rest = Math.floor(rest / 35);
  return bias + Math.floor((36 * rest) / (rest + 38));
}
