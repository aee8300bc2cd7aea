import type { RequestPart } from '../paths/root';

/** One error in a {@link Problem}. */
export interface ProblemError {
  /** The part of the request. Errors of `@Validated` methods and of `orThrow` have none. */
  in?: RequestPart;
  /** The path in wire names, such as `items[0].quantity`. An object error has none. */
  field?: string;
  /** The same path as a JSON Pointer, such as `#/items/0/quantity`. */
  pointer?: string;
  code: string;
  /** The constraint's attributes that JSON can carry. */
  params?: Record<string, unknown>;
  message: string;
  /** Only with the option `includeRejectedValue`. */
  rejectedValue?: unknown;
}

/** The default error response: RFC 9457 problem details. */
export interface Problem {
  type: string;
  title: string;
  status: number;
  /** The request's path, without its query. */
  instance: string;
  detail: string;
  errors: ProblemError[];
  /** There are more errors than the limit lets through. */
  truncated?: true;
}

/** One error in a {@link SpringErrorBody}. An object error has no `field` or `bindingFailure`. */
export interface SpringError {
  objectName: string;
  /** The path in property names. */
  field?: string;
  code: string;
  codes: string[];
  arguments: unknown[] | null;
  /** The message, in the request's language. */
  defaultMessage: string;
  bindingFailure?: boolean;
  /** Only with the option `includeRejectedValue`. */
  rejectedValue?: unknown;
}

/** The error response with `format: 'spring'`: that of Spring Boot. */
export interface SpringErrorBody {
  timestamp: string;
  status: number;
  error: string;
  path: string;
  message: string;
  errors: SpringError[];
  /** There are more errors than the limit lets through. */
  truncated?: true;
}
