import { isPlainObject } from '../../src/reflection/properties';

/** OpenAPI's security requirements: alternatives, each with the scopes that its schemes need. */
export type Security = readonly Readonly<Record<string, readonly string[]>>[];

/** An OpenAPI security scheme, such as `{ type: 'http', scheme: 'bearer' }`. */
export interface SecurityScheme {
  type: string;
  [field: string]: unknown;
}

/** Whether the value has the shape of {@link Security}. */
export function isSecurity(value: unknown): value is Security {
  const isScopes = (scopes: unknown): boolean =>
    Array.isArray(scopes) && scopes.every((scope) => typeof scope === 'string');
  return (
    Array.isArray(value) &&
    value.every((one) => isPlainObject(one) && Object.values(one).every(isScopes))
  );
}

function sendsAuthorization({ type, in: location, name }: SecurityScheme): boolean {
  if (type !== 'apiKey') return ['http', 'oauth2', 'openIdConnect'].includes(type);
  return location === 'header' && String(name).toLowerCase() === 'authorization';
}

/** The security schemes of one document. */
export class SecuritySchemes {
  /** The given schemes, and the one that is added if a route needs it. */
  readonly all: Record<string, SecurityScheme>;
  readonly #given: ReadonlyMap<string, SecurityScheme>;

  constructor(given: Readonly<Record<string, SecurityScheme>>) {
    this.all = { ...given };
    this.#given = new Map(Object.entries(given));
    for (const [name, scheme] of this.#given) {
      if (/^[\w.-]+$/.test(name) && isPlainObject(scheme) && typeof scheme.type === 'string')
        continue;
      throw new TypeError(
        `the security scheme "${name}" needs a name of letters, digits, ".", "-" and "_", ` +
          "and a type, as in { bearer: { type: 'http', scheme: 'bearer' } }.",
      );
    }
  }

  /** Throws for a requirement that names a scheme which was not given. */
  assertKnown(security: Security): void {
    const unknown = security.flatMap(Object.keys).find((name) => !this.#given.has(name));
    if (unknown === undefined) return;
    const known = [...this.#given.keys()].join(', ') || 'none';
    throw new TypeError(
      `the security scheme "${unknown}" is unknown. securitySchemes has: ${known}.`,
    );
  }

  /**
   * The requirements of a route that binds the Authorization header. OpenAPI tells clients to ignore
   * a parameter of that name, so only a security scheme makes them send it.
   */
  withAuthorization(security: Security, isRequired: boolean): Security {
    const senders = [...this.#given].flatMap(([name, one]) =>
      sendsAuthorization(one) ? name : [],
    );
    const sends = (one: Security[number]): boolean => senders.some((name) => name in one);
    if (!isRequired && security.some(sends)) return security;
    const scheme = (): string =>
      (senders.length === 1 ? senders[0] : undefined) ?? this.#wholeHeader();
    return (security.length > 0 ? security : [{}]).flatMap((one) => {
      if (sends(one)) return [one];
      const extended = { ...one, [scheme()]: [] };
      return isRequired ? [extended] : [extended, one];
    });
  }

  /** Adds a scheme whose value is the whole header, and gives its name. */
  #wholeHeader(): string {
    let name = 'Authorization';
    while (this.#given.has(name)) name += '_';
    this.all[name] = { type: 'apiKey', in: 'header', name: 'Authorization' };
    return name;
  }
}
