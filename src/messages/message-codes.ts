import { assertKnownKeys } from '../diagnostics/declaration-errors';

/** Turns an error code into the keys under which its message is looked up, most specific first. */
export interface MessageCodesResolver {
  /** Results are cached, so equal arguments must give equal codes. */
  resolveMessageCodes(
    errorCode: string,
    objectName: string,
    field?: string,
    fieldType?: string,
  ): readonly string[];
}

// Only a client's map key makes a path this long. No message has such a key, so variants are skipped.
const MAX_VARIED_LENGTH = 1024;
// A map key such as `[][][]…` would give hundreds of long variants, each of them a code.
const MAX_TOTAL_LENGTH = 4096;

/** The path with ever fewer indices and keys: `a[0].b[1]`, `a[0].b`, `a.b`. */
export function pathVariants(path: string): string[] {
  const variants = [path];
  let rest = path.length > MAX_VARIED_LENGTH ? '' : path;
  for (let open = rest.lastIndexOf('['); open !== -1; open = rest.lastIndexOf('[')) {
    const close = rest.indexOf(']', open);
    if (close === -1) break;
    rest = rest.slice(0, open) + rest.slice(close + 1);
    variants.push(rest.startsWith('.') ? rest.slice(1) : rest);
  }
  const isTooMuch = variants.length * path.length > MAX_TOTAL_LENGTH && variants.length > 2;
  return isTooMuch ? [path, variants.at(-1) as string] : variants;
}

/** Joins two property paths, of which either may be empty. */
export function joinPaths(head: string, tail: string): string {
  return head === '' || tail === '' || tail.startsWith('[') ? head + tail : `${head}.${tail}`;
}

/**
 * Spring's message codes: `Size.user.name`, `Size.name`, `Size.String`, `Size`.
 *
 * `prefix` goes before each code, and `format: 'postfix'` gives `user.name.Size`. A resolver of
 * your own needs only `resolveMessageCodes`, whose results are cached.
 * @example
 * new DefaultMessageCodesResolver({ prefix: 'validation.', format: 'postfix' });
 */
export class DefaultMessageCodesResolver implements MessageCodesResolver {
  #prefix: string;
  readonly #codeComesLast: boolean;

  constructor(options: { prefix?: string; format?: 'prefix' | 'postfix' } = {}) {
    assertKnownKeys('DefaultMessageCodesResolver', options, ['prefix', 'format']);
    const { prefix = '', format = 'prefix' } = options;
    if (format !== 'prefix' && format !== 'postfix') {
      throw new TypeError("DefaultMessageCodesResolver's format is 'prefix' or 'postfix'.");
    }
    this.#prefix = prefix;
    this.#codeComesLast = format === 'postfix';
  }

  /** Sets the prefix in front of every code. Call it before the resolver is first used. */
  setPrefix(prefix: string | null): void {
    this.#prefix = prefix ?? '';
  }

  resolveMessageCodes(
    errorCode: string,
    objectName: string,
    field?: string,
    fieldType?: string | null,
  ): string[] {
    const paths = field ? pathVariants(field) : [''];
    const lastName = field?.includes('.') ? field.slice(field.lastIndexOf('.') + 1) : '';
    const qualifiers = [
      ...paths.map((path) => joinPaths(objectName, path)),
      ...paths,
      ...pathVariants(lastName),
      fieldType ?? '',
    ].filter((qualifier) => qualifier !== '');
    const codes = qualifiers.map((qualifier) =>
      this.#codeComesLast ? `${qualifier}.${errorCode}` : `${errorCode}.${qualifier}`,
    );
    return [...new Set([...codes, errorCode])].map((code) => this.#prefix + code);
  }
}
