import type { Readable } from 'node:stream';
import type { Request } from 'express';
import type { BinderOptions } from '../src/api/config-levels';
import type { Unchecked } from '../src/model/unchecked';
import type { FieldType, Infer } from '../src/types/token';

declare module '../src/model/context' {
  interface ValidationContext {
    /** The request, when validation runs on a route. */
    readonly request?: Request;
  }
}

declare module '../src/types/single/uploaded-file' {
  interface UploadedFile {
    /** The content, unless an earlier multer has stored it elsewhere. */
    buffer: Buffer;
    stream: Readable;
  }
}

/** The options of one route. */
export interface RouteOptions<Mode extends OnError = OnError> extends BinderOptions {
  /** With `'continue'` the handler runs in spite of errors, and reads `getBindingResult(req)`. */
  onError?: Mode;
}

// The compiler cannot see from here whether an earlier middleware has bound the parameters.
// eslint-disable-next-line @typescript-eslint/no-explicit-any
type AnyParams = Record<string, any>;

/** The options of a route that binds a form. */
export interface FormRouteOptions<
  Mode extends OnError = OnError,
  Optional extends OptionalFlag = boolean,
  Params = AnyParams,
> extends RouteOptions<Mode> {
  /** Lets a request without a body through, with `req.body` as `undefined`. */
  optional?: Optional;
  /**
   * Makes the body a patch for the stored object that this gives, as an instance or a plain row.
   * `req.body` is a copy with the changes applied, validated as a whole. No object is a 404.
   * @example
   * body(Product, { onto: (req) => products.find(req.params.id) })
   */
  onto?(request: Request<Params>): unknown;
}

/** The options of a route that binds a body. */
export interface BodyRouteOptions<
  Mode extends OnError = OnError,
  Optional extends OptionalFlag = boolean,
  Params = AnyParams,
> extends FormRouteOptions<Mode, Optional, Params> {
  /**
   * The media types that the route takes, in place of the JSON ones. The two form types are read as
   * forms, `text/*` for `String` as the string itself, and any other as JSON.
   */
  consumes?: readonly string[];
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

// No value has the last type. It shows up only where a wrapper takes `Parameters<typeof body>`,
// and tells that from a real `optional: flag`, so that the wrapper's body is not typed as optional.
type OptionalFlag = boolean | { readonly unstated: never };

type BoundBody<F, Mode, Optional> = OptionalFlag extends Optional
  ? Bound<F, Mode>
  : true extends Optional
    ? Bound<F, Mode> | undefined
    : Bound<F, Mode>;

// The intersections let other handlers, typed for any request, be used on the same route.
interface BoundParts<F, Mode, Optional> {
  body: { body: BoundBody<F, Mode, Optional> };
  form: { body: BoundBody<F, Mode, Optional> };
  query: { query: Bound<F, Mode> & Request['query'] };
  params: { params: Bound<F, Mode> & Request['params'] };
  headers: object;
  cookies: object;
}

type PartName = keyof BoundParts<never, never, never>;

type OptionsFor<
  Names,
  Mode extends OnError,
  Optional extends OptionalFlag,
  Params = AnyParams,
> = 'body' extends Names
  ? BodyRouteOptions<Mode, Optional, Params>
  : 'form' extends Names
    ? FormRouteOptions<Mode, Optional, Params>
    : RouteOptions<Mode>;

/** Makes the middleware for one part of a request. */
export type PartBinder<Name extends PartName> = <
  const F extends FieldType,
  Mode extends OnError = 'reject',
  Optional extends OptionalFlag = false,
>(
  type: F,
  options?: OptionsFor<Name, Mode, Optional>,
) => Middleware<BoundParts<F, NoInfer<Mode>, NoInfer<Optional>>[Name]>;

/** The types of several parts of a request. Give `body` or `form`, not both. */
export type PartTypes = Partial<Record<PartName, FieldType>>;

type PartOf<Types, Name extends PartName, Mode, Optional = false> =
  Types extends Record<Name, infer F> ? BoundParts<F, Mode, Optional>[Name] : unknown;

type ParamsOf<Types> =
  Types extends Record<'params', infer F> ? Infer<F> & Request['params'] : AnyParams;

/** Makes the middleware for several parts of a request. */
export type PartsBinder = <
  const Types extends PartTypes,
  Mode extends OnError = 'reject',
  Optional extends OptionalFlag = false,
>(
  types: Types,
  options?: RouteOptions<Mode> & OptionsFor<keyof Types, Mode, Optional, ParamsOf<Types>>,
) => Middleware<
  PartOf<Types, 'body', NoInfer<Mode>, NoInfer<Optional>> &
    PartOf<Types, 'form', NoInfer<Mode>, NoInfer<Optional>> &
    PartOf<Types, 'query', NoInfer<Mode>> &
    PartOf<Types, 'params', NoInfer<Mode>>
>;
