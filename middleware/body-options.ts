import type { BodyRouteOptions } from './middleware-types';

/** The route options that concern the body, checked and with their defaults. */
export interface BodyOptions {
  readonly optional: boolean;
  /** In lower case. `undefined` stands for the source's own media types. */
  readonly consumes: readonly string[] | undefined;
  /** Finds the stored object that the body is a patch for. */
  readonly onto: BodyRouteOptions['onto'];
}

const MEDIA_TYPE = /^[\w!#$&^.+-]+\/[\w!#$&^.+-]+$/;

/** The names of the options that a route takes for its body, by the parts that it binds. */
export function bodyOptionNames(parts: object): string[] {
  if ('body' in parts) return ['optional', 'onto', 'consumes'];
  return 'form' in parts ? ['optional', 'onto'] : [];
}

/** Reads a route's body options. Throws for a value that makes no sense. */
export function bodyOptionsOf(owner: string, options: BodyRouteOptions): BodyOptions {
  const { optional = false, consumes, onto } = options;
  if (typeof optional !== 'boolean') {
    throw new TypeError(`${owner}: the option optional must be a boolean.`);
  }
  // `onto: undefined` may be a misspelled method, and would turn an update into a replacement.
  if ('onto' in options && typeof onto !== 'function') {
    throw new TypeError(
      `${owner}: the option onto must be a function that finds the stored object.`,
    );
  }
  const isMediaType = (type: unknown): boolean => typeof type === 'string' && MEDIA_TYPE.test(type);
  const isList = Array.isArray(consumes) && consumes.length > 0 && consumes.every(isMediaType);
  if (consumes !== undefined && !isList) {
    throw new TypeError(
      `${owner}: the option consumes must be a list of media types such as 'text/plain', ` +
        'without wildcards or parameters.',
    );
  }
  return { optional, onto, consumes: consumes?.map((type) => type.toLowerCase()) };
}
