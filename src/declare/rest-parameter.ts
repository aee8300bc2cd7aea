// Comments and quoted text, whose commas and brackets are not the parameter list's.
const TOKENS = /\/\*[^]*?\*\/|\/\/.*|(["'`])(?:\\[^]|(?!\1)[^\\])*\1|\.\.\.|[()[\]{},]/g;
// A plain function or an arrow in a method's place is a wrapper, with parameters of its own.
const METHOD_HEAD = /^(?:async\s*)?\*?\s*(?!(?:function|async)\b)[\p{ID_Continue}$]+\s*\(/u;

/** The position of a method's rest parameter. Only its source tells that from one with a default. */
function restIndexOf(method: unknown): number | undefined {
  const source = typeof method === 'function' ? Function.prototype.toString.call(method) : '';
  if (!METHOD_HEAD.test(source)) return undefined;
  let [depth, index] = [0, 0];
  for (const [token] of source.matchAll(TOKENS)) {
    if ('([{'.includes(token)) depth++;
    else if (')]}'.includes(token)) depth--;
    else if (depth === 1 && token === ',') index++;
    else if (depth === 1 && token === '...') return index;
    if (depth === 0) break;
  }
  return undefined;
}

/** Throws for rules on a rest parameter: they could mean the list or each value in it. */
export function assertNotRest(label: string, method: unknown, index: number): void {
  if (index !== restIndexOf(method)) return;
  throw new TypeError(
    `${label}: a rest parameter cannot be checked. Take a list, with @Each(...) or @Valid().`,
  );
}
