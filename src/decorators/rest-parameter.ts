// Comments and strings are matched whole, so that the commas and brackets in them are not counted.
const TOKENS = /\/\*[^]*?\*\/|\/\/.*|(["'`])(?:\\[^]|(?!\1)[^\\])*\1|\.\.\.|[()[\]{},]/g;
// Matches method syntax only. A `function` or an arrow is another decorator's wrapper, whose
// parameters say nothing about the method's.
const METHOD_HEAD = /^(?:async\s*)?\*?\s*(?!(?:function|async)\b)[\p{ID_Continue}$]+\s*\(/u;

/**
 * The position of a method's rest parameter. It is read from the source, because `method.length`
 * does not tell a rest parameter from one with a default value.
 */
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
