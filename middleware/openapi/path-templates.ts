import type { JsonSchema } from '../../src/declare/constraint';

/** One path as OpenAPI writes it, such as `/products/{id}`. The root is empty. */
export interface PathTemplate {
  readonly path: string;
  /** What the path itself says about some of its parameters. */
  readonly schemas: ReadonlyMap<string, JsonSchema>;
}

/** The path of an app that is not mounted. */
export const ROOT: PathTemplate = { path: '', schemas: new Map() };

/** The schema of a parameter that takes the rest of the path. */
export const WILDCARD: JsonSchema = { description: 'The rest of the path. It may hold slashes.' };

/** Finds the parameters in a template's path. */
export const PLACEHOLDER = /\{([^}]*)\}/g;

const NAME = String.raw`[$_\p{ID_Start}][$\u200c\u200d\p{ID_Continue}]*`;
const EXPRESS_5 = new RegExp(String.raw`\\(.)|([:*])(?:(${NAME})|"((?:\\.|[^"])*)")|.`, 'gsu');
const EXPRESS_4 = /\\(.)|([/.]{0,2}):(\w+)(?:\((.*?)\))?(\*)?(\?)?|./gs;

const literal = (text: string): PathTemplate => ({
  ...ROOT,
  path: text.replace(/[{}?#]/g, encodeURIComponent),
});

function parameter(name: string, schema?: JsonSchema): PathTemplate {
  return { path: `{${name}}`, schemas: new Map(schema && [[name, schema]]) };
}

/** One template after another. */
export function concat(first: PathTemplate, second: PathTemplate): PathTemplate {
  return {
    path: first.path + second.path,
    schemas: new Map([...first.schemas, ...second.schemas]),
  };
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
  // Express ignores letter case and rewrites a star, neither of which `pattern` does.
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
 * regular expression, which OpenAPI cannot state.
 */
export function templatesOf(path: unknown, isExpress4: boolean): PathTemplate[] | undefined {
  if (typeof path !== 'string') return undefined;
  return (isExpress4 ? parseExpress4(path) : parseExpress5(path))?.map(({ path, schemas }) => ({
    path: path.replace(/^\/?/, '/').replace(/\/+$/, ''),
    schemas,
  }));
}

/** The names of a template's parameters, in order. */
export function parameterNames(path: string): string[] {
  return [...path.matchAll(PLACEHOLDER)].map(([, name = '']) => name);
}

/** A path that the template stands for. Paths that differ only in their names give the same one. */
export function samplePath(path: string): string {
  // Digits suit most custom parameters, and no fixed segment is likely to be this number.
  return path.replace(PLACEHOLDER, '1000001');
}

/** What follows `prefix` in a sample of the path, if the path starts with it. */
export function pathBeneath(prefix: string, path: string): string | undefined {
  const [start, whole] = [samplePath(prefix), samplePath(path)];
  return `${whole}/`.startsWith(`${start}/`) ? whole.slice(start.length) : undefined;
}
