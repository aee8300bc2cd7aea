import type { BinderOptions, ConfigLevel } from '../src/api/config-levels';
import { levelsOfController } from '../src/api/init-binder';
import { assertKnownKeys } from '../src/diagnostics/declaration-errors';
import { assertOptions, BINDER_OPTIONS, definedOptions, mergeSettings } from '../src/plan/options';
import { isPlainObject } from '../src/reflection/properties';
import { serialize } from '../src/serialize/serialize';
import { assertValidator } from '../src/validators/validator';
import { bodyOptionNames, bodyOptionsOf } from './body-options';
import type { BodyRouteOptions, PartBinder, PartsBinder, PartTypes } from './middleware-types';
import { type operation, operationWith } from './openapi/operation';
import { withNote } from './openapi/route-notes';
import { respondsWith, type ResponseBinder, type ResponseOptions } from './responses/responds';
import { routeHandler } from './route-handler';
import { planRoute } from './route-plan';
import { COOKIES } from './sources/cookies';
import { FORM_BODY } from './sources/form-body';
import { JSON_BODY } from './sources/json-body';
import type { Source } from './sources/source';
import { HEADERS, PARAMS, QUERY } from './sources/text-sources';

/** The options of an app or a controller. */
interface BindingOptions extends BinderOptions, ResponseOptions {}

/** Makes middleware that shares options: those of an app, or of a controller. */
export interface Binding {
  /** Binds a JSON body to `req.body`. */
  readonly body: PartBinder<'body'>;
  /** Binds a urlencoded or multipart form to `req.body`. */
  readonly form: PartBinder<'form'>;
  /** Binds the query to `req.query`. */
  readonly query: PartBinder<'query'>;
  /** Binds the path parameters to `req.params`. */
  readonly params: PartBinder<'params'>;
  /** Binds headers, for `bound(req, Dto)`. */
  readonly headers: PartBinder<'headers'>;
  /** Binds cookies, for `bound(req, Dto)`. */
  readonly cookies: PartBinder<'cookies'>;
  /** Binds several parts, with all their errors in one response. */
  readonly bind: PartsBinder;
  /** Types, writes and documents the responses of a route. */
  readonly responds: ResponseBinder;
  /** `serialize`, with this binding's `naming` and `adapter`. */
  readonly serialize: typeof serialize;
  /** `operation`, whose responses follow this binding's `naming`, `requiredByDefault` and `adapter`. */
  readonly operation: typeof operation;
  /** An inner level, which adds to these options and never changes them. */
  controller(options?: BindingOptions): Binding;
  /** An inner level from an object's `initBinder` and `@InitBinder` methods. */
  controller(instance: object, options?: BindingOptions): Binding;
}

// The order of errors in a response.
const SOURCES: readonly Source[] = [PARAMS, QUERY, HEADERS, COOKIES, JSON_BODY, FORM_BODY];

/** Throws when Express calls a factory as middleware, with a response in place of the options. */
function assertNotMounted(owner: string, second: unknown): void {
  if (typeof (second as { setHeader?: unknown } | null)?.setHeader !== 'function') return;
  const call = `${owner}(${{ bind: '{ body: Product }', responds: '{ 200: Product }' }[owner] ?? 'Product'})`;
  throw new TypeError(`${owner} lacks its parentheses: call it with a DTO, as in ${call}.`);
}

function sharedLevel(owner: string, given: BinderOptions): ConfigLevel {
  assertOptions(owner, given, [...BINDER_OPTIONS, 'validateResponses']);
  given.validators?.forEach(assertValidator);
  // Bound, so that a method written in an object literal keeps its `this`.
  const options = { ...given, initBinder: given.initBinder?.bind(given) };
  return { options, origin: { identity: options, shared: true } };
}

function controllerLevels(first: object = {}, options: BinderOptions = {}): ConfigLevel[] {
  if (isPlainObject(first)) return [first, options].map((one) => sharedLevel('controller', one));
  const levels = typeof first === 'function' ? [] : levelsOfController(first);
  if (levels.length === 0) {
    throw new TypeError(
      'controller takes options, or an instance with an initBinder or @InitBinder method.',
    );
  }
  return [sharedLevel('controller', options), ...levels];
}

function bindingWith(levels: readonly ConfigLevel[]): Binding {
  const route = (owner: string, types: PartTypes, given: object = {}): never => {
    assertNotMounted(owner, given);
    const options: BodyRouteOptions = given;
    assertKnownKeys(
      owner,
      types,
      SOURCES.map(({ name }) => name),
    );
    assertOptions(owner, options, [...BINDER_OPTIONS, 'onError', ...bodyOptionNames(types)]);
    const sources = SOURCES.filter(({ name }) => name in types);
    if (sources.length === 0 || ('body' in types && 'form' in types)) {
      throw new TypeError(
        'bind takes one or more of params, query, headers, cookies, and either body or form.',
      );
    }
    const parts = planRoute(
      sources.map((source) => [source, types[source.name]]),
      levels,
      options,
      bodyOptionsOf(owner, options),
    );
    // Each member of Binding states its own type for the handler.
    return withNote(routeHandler(parts, options.onError === 'continue'), { parts }) as never;
  };
  const outer = levels.map(({ options }) => options);
  const { naming, requiredByDefault, adapter } = mergeSettings(outer);
  const forResponses = definedOptions({ naming, requiredByDefault, adapter });
  const forSerialize = definedOptions({ naming, adapter });
  return {
    body: (type, options) => route('body', { body: type }, options),
    form: (type, options) => route('form', { form: type }, options),
    query: (type, options) => route('query', { query: type }, options),
    params: (type, options) => route('params', { params: type }, options),
    headers: (type, options) => route('headers', { headers: type }, options),
    cookies: (type, options) => route('cookies', { cookies: type }, options),
    bind: (types, options) => route('bind', types, options),
    responds: (responses, options) => {
      assertNotMounted('responds', options);
      return respondsWith(outer, responses, options) as never;
    },
    serialize: (type, value, options) =>
      serialize(type, value, { ...forSerialize, ...definedOptions(options) }),
    operation: (options) => operationWith(forResponses, options),
    controller: (first?: object, options?: BinderOptions) =>
      bindingWith([...levels, ...controllerLevels(first, options)]),
  };
}

/**
 * Makes middleware with the app's options. Its validators run for the classes that they support.
 * @example
 * const binding = createBinding({ validators: [studentValidator], unknownFields: 'reject' });
 * app.post('/students', binding.body(Student), handler);
 */
export function createBinding(options: BindingOptions = {}): Binding {
  return bindingWith([sharedLevel('createBinding', options)]);
}

const plain = bindingWith([]);

/**
 * Parses, binds and validates a JSON body, and puts the result in `req.body`.
 * @example
 * app.post('/products', body(Product), (req, res) => res.json(req.body.name));
 */
export const body: Binding['body'] = plain.body;

/**
 * Binds a urlencoded or multipart form to `req.body`. Files are held in memory, within `limits`.
 *
 * A key such as `_news` or `_address.listed` is a marker if its value is `on`, `1`, `visible`,
 * `off`, `0`, `false` or empty. For a field that is not a boolean, a list or a map, only `on` is a
 * marker, and it stands for `null`. A declared name and a map's key are never markers.
 *
 * After another parser, information is lost:
 *
 * - After `express.urlencoded()`, write `items[0][qty]`, since `items[0].qty` and `items[][qty]`
 *   may not survive.
 * - With `extended: true`, it turns `qty[7]=2` into a list and drops the 7. A map then gets a
 *   `typeMismatch`, and the app gets a warning. It also renumbers `items[1][x]` and its marker
 *   `_items[1][x]` separately, so in a list with gaps a marker can miss its row.
 * - multer and the extended parser turn `tags=&tags[]=a` and `tags[]=&tags[]=a` into
 *   `tags=&tags=a`, so a list of strings keeps the hidden input, unless `emptyAsNull` is on.
 * - Both lose the order of different keys, so an empty first or last cell in a table's column can
 *   be taken for a hidden input. Write indices there.
 * - After multer, a converter gets an uploaded JSON file as multer's file. It gets the string only
 *   for a part named `blob`, which is what a `Blob` without a file name is sent as.
 * - multer decodes the other fields. It turns bytes that are not UTF-8 into `\uFFFD`, and a part
 *   that declares a charset other than UTF-8, UTF-16LE or Latin-1 counts as not sent.
 * - multer drops a file that has no name, which is how axios sends a `Buffer`.
 * - Files that multer has written to disk stay there after a 400. Remove them in an error handler.
 * @example
 * app.post('/photos', form(Photo), (req, res) => res.json(req.body.image?.size));
 */
export const form: Binding['form'] = plain.form;

/**
 * Binds the query to `req.query`.
 * @example
 * app.get('/products', query(Paging), (req, res) => res.json(req.query.page + 1));
 */
export const query: Binding['query'] = plain.query;

/**
 * Binds the path parameters to `req.params`.
 * @example
 * app.get('/products/:id', params(ById), handler);
 */
export const params: Binding['params'] = plain.params;

/**
 * Binds headers, in any letter case. The handler gets the object from `bound(req, Dto)`.
 * @example
 * class Auth { @Field(String, { name: 'X-Api-Key' }) @NotBlank() key!: string; }
 */
export const headers: Binding['headers'] = plain.headers;

/**
 * Binds the Cookie header. The handler gets the object from `bound(req, Dto)`.
 * @example
 * app.get('/cart', cookies(Session), (req, res) => res.json(bound(req, Session).cartId));
 */
export const cookies: Binding['cookies'] = plain.cookies;

/**
 * Binds several parts of a request, with all their errors in one response.
 * @example
 * app.put('/products/:id', bind({ params: ById, body: Product }), handler);
 */
export const bind: Binding['bind'] = plain.bind;

/**
 * Declares a route's responses. `res.json` is then typed, writes only the declared fields, and passes
 * an error to `next` for a value that does not fit. Through `use()`, it holds for the routes beneath.
 * @example
 * app.get('/me', responds({ 200: User, 404: 'No such user' }), (req, res) => res.json(row));
 */
export const responds: Binding['responds'] = plain.responds;
