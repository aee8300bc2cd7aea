import type { Readable } from 'node:stream';
import type { Request } from 'express';
import type { BinderOptions } from '../src/api/data-binder';
import type { FieldType, Infer } from '../src/declare/field-types';
import type { Unchecked } from '../src/declare/unchecked';

declare module '../src/declare/context' {
  interface ValidationContext {
    /** The request, when validation runs on a route. */
    readonly request?: Request;
  }
}

declare module '../src/declare/field-types' {
  interface UploadedFile {
    /** The content, with multer's memory storage. */
    buffer: Buffer;
    stream: Readable;
  }
}

/** The options of one route. */
export interface RouteOptions<Mode extends OnError = OnError> extends BinderOptions {
  /** With `'continue'` the handler runs in spite of errors, and reads `getBindingResult(req)`. */
  onError?: Mode;
}

/** What happens to a request with errors. */
export type OnError = 'reject' | 'continue';

/** Its request type has only the parts that it sets, so that Express infers those for the handler. */
export type Middleware<Parts> = (
  request: Parts,
  response: unknown,
  next: (error?: unknown) => void,
) => void;

type Bound<F, Mode> = 'continue' extends Mode ? Unchecked<Infer<F>> : Infer<F>;

// The intersections let other handlers, typed for any request, be used on the same route.
interface BoundParts<F, Mode> {
  body: { body: Bound<F, Mode> };
  form: { body: Bound<F, Mode> };
  query: { query: Bound<F, Mode> & Request['query'] };
  params: { params: Bound<F, Mode> & Request['params'] };
  headers: object;
}

/** Makes the middleware for one part of a request. */
export type PartBinder<Name extends keyof BoundParts<never, never>> = <
  const F extends FieldType,
  Mode extends OnError = 'reject',
>(
  type: F,
  options?: RouteOptions<Mode>,
) => Middleware<BoundParts<F, NoInfer<Mode>>[Name]>;

/** The types of several parts of a request. Give `body` or `form`, not both. */
export type PartTypes = Partial<Record<keyof BoundParts<never, never>, FieldType>>;

type PartOf<Types, Name extends keyof PartTypes, Mode> =
  Types extends Record<Name, infer F> ? BoundParts<F, Mode>[Name] : unknown;

/** Makes the middleware for several parts of a request. */
export type PartsBinder = <const Types extends PartTypes, Mode extends OnError = 'reject'>(
  types: Types,
  options?: RouteOptions<Mode>,
) => Middleware<
  PartOf<Types, 'body', NoInfer<Mode>> &
    PartOf<Types, 'form', NoInfer<Mode>> &
    PartOf<Types, 'query', NoInfer<Mode>> &
    PartOf<Types, 'params', NoInfer<Mode>>
>;
