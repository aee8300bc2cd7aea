import type { JsonSchema } from '../../src/model/constraint';

/** One path as OpenAPI writes it, such as `/products/{id}`. The root is empty. */
export interface PathTemplate {
  readonly path: string;
  /** The schemas that the path itself gives to some of its parameters, such as a pattern. */
  readonly schemas: ReadonlyMap<string, JsonSchema>;
  /** The name in Express of each parameter that was renamed because its name was taken. */
  readonly expressNames: ReadonlyMap<string, string>;
}

/** The path of an app that is not mounted. */
export const ROOT: PathTemplate = { path: '', schemas: new Map(), expressNames: new Map() };

/** The schema of a parameter that takes the rest of the path. */
export const WILDCARD: JsonSchema = { description: 'The rest of the path. It may hold slashes.' };

const PLACEHOLDER = /\{([^}]*)\}/g;
// Digits suit most custom parameters, and no fixed segment is likely to be this number.
const SAMPLE_VALUE = '1000001';

const NAME = String.raw`[$_\p{ID_Start}][$\u200c\u200d\p{ID_Continue}]*`;
const EXPRESS_5 = new RegExp(String.raw`\\(.)|([:*])(?:(${NAME})|"((?:\\.|[^"])*)")|.`, 'gsu');
const EXPRESS_4 = /\\(.)|([/.]{0,2}):(\w+)(?:\((.*?)\))?(\*)?(\?)?|./gs;

const literal = (text: string): PathTemplate => ({
  ...ROOT,
  path: text.replace(/[{}?#]/g, encodeURIComponent),
});

function parameter(name: string, schema?: JsonSchema): PathTemplate {
  return { ...ROOT, path: `{${name}}`, schemas: new Map(schema && [[name, schema]]) };
}

/** One template after another. OpenAPI allows a name once in a path, so a second `id` is `id2`. */
export function concat(first: PathTemplate, second: PathTemplate): PathTemplate {
  const [schemas, expressNames] = [new Map(first.schemas), new Map(first.expressNames)];
  const earlier = parameterNames(first.path);
  const taken = new Set([...earlier, ...parameterNames(second.path)]);
  const rest = second.path.replace(PLACEHOLDER, (_, own: string) => {
    const inExpress = second.expressNames.get(own) ?? own;
    let name = own;
    if (earlier.includes(own)) for (let n = 2; taken.has(name); n++) name = `${inExpress}${n}`;
    taken.add(name);
    const schema = second.schemas.get(own);
    if (schema) schemas.set(name, schema);
    if (name !== inExpress) expressNames.set(name, inExpress);
    return `{${name}}`;
  });
  return { path: first.path + rest, schemas, expressNames };
}

function product(heads: readonly PathTemplate[], tails: readonly PathTemplate[]): PathTemplate[] {
  return heads.flatMap((head) => tails.map((tail) => concat(head, tail)));
}

function parseExpress5(path: string): PathTemplate[] {
  const outer: PathTemplate[][] = [];
  let current = [ROOT];
  for (const [token, escaped, sign, name, quoted = ''] of path.matchAll(EXPRESS_5)) {
    if (token === '{') {
      outer.push(current);
      current = [ROOT];
    } else if (token === '}') {
      current = product(outer.pop() ?? [ROOT], [ROOT, ...current]);
    } else {
      const named = name ?? quoted.replace(/\\(.)/g, '$1');
      const next = sign
        ? parameter(named, sign === '*' ? WILDCARD : undefined)
        : literal(escaped ?? token);
      current = product(current, [next]);
    }
  }
  return current;
}

function captureSchema(capture: string): JsonSchema {
  if (/^\.?[*+]$/.test(capture)) return WILDCARD;
  // Express matches without regard to case and rewrites `*`, and JSON Schema does neither. So only a
  // pattern without letters and stars is stated.
  const isPortable = /^(?:\\[dw.]|[\d[\]{},|+?-])+$/.test(capture);
  return isPortable ? { pattern: `^(?:${capture})$` } : {};
}

function parseExpress4(path: string): PathTemplate[] | undefined {
  let current = [ROOT];
  let unnamed = 0;
  for (const [token, escaped, lead = '', name, capture, star, optional] of path.matchAll(
    EXPRESS_4,
  )) {
    if (name !== undefined) {
      const schema = star ? WILDCARD : capture === undefined ? undefined : captureSchema(capture);
      const next = concat(literal(lead), parameter(name, schema));
      current = product(current, optional ? [ROOT, next] : [next]);
    } else if (/^[?+()[\]{}|^$]$/.test(token) || /\w/.test(escaped ?? '')) {
      return undefined;
    } else {
      current = product(current, [
        token === '*' ? parameter(`${unnamed++}`, WILDCARD) : literal(escaped ?? token),
      ]);
    }
  }
  return current;
}

/**
 * The templates of an Express path: one for each choice of its optional parts. `undefined` for a
 * regular expression, which OpenAPI cannot state. A final slash counts only under strict routing.
 */
export function templatesOf(
  path: unknown,
  isExpress4: boolean,
  isStrict = false,
): PathTemplate[] | undefined {
  if (typeof path !== 'string') return undefined;
  return (isExpress4 ? parseExpress4(path) : parseExpress5(path))?.map((template) => ({
    ...template,
    path: template.path.replace(/^\/?/, '/').replace(isStrict ? /^\/$/ : /\/+$/, ''),
  }));
}

/** The names of a template's parameters, in order. */
export function parameterNames(path: string): string[] {
  return [...path.matchAll(PLACEHOLDER)].map(([, name = '']) => name);
}

/** The path with a sample value for each parameter, so that the parameters' names do not matter. */
export function samplePath(path: string): string {
  return path.replace(PLACEHOLDER, SAMPLE_VALUE);
}

/** The number of parameters in a template's path, or in a sample of it. */
export function countParameters(path: string): number {
  return samplePath(path).split(SAMPLE_VALUE).length - 1;
}

/** What follows `prefix` in a sample of the path, if the path starts with it. */
export function pathBeneath(prefix: string, path: string): string | undefined {
  const [start, whole] = [samplePath(prefix), samplePath(path)];
  return `${whole}/`.startsWith(`${start}/`) ? whole.slice(start.length) : undefined;
}
