import type { RequestHandler } from 'express';
import * as db from 'express-databinder';
import { listen } from '../../support/listen';
import { errorsOf } from '../../support/results';
import { CAREFUL_VALIDATOR, converterFor, GROUPS } from './app-code';
import { typeOf } from './classes';
import type { Entry } from './form-spellings';
import { type GroupName, hasAsyncRules, type Shape } from './model';
import type { FieldLists } from './random-lists';
import { CACHE_MISS, Upload } from './scalars';

/** JSON, or the entries of a form. */
export type Payload = { json: unknown } | { entries: readonly Entry[]; isMultipart: boolean };

export interface Outcome {
  readonly errors: readonly string[];
  readonly value: unknown;
  readonly updatedFields: () => readonly string[];
  readonly result: db.BindingResult<unknown>;
}

export type Bind = (payload: Payload) => Promise<Outcome>;

export interface Setup {
  readonly entry: 'compile' | 'DataBinder' | 'route' | 'onto';
  readonly shape: Shape;
  readonly lists: FieldLists;
  readonly options: Pick<
    db.CompileOptions,
    'codegen' | 'emptyAsNull' | 'unknownFields' | 'limits' | 'naming'
  >;
  readonly groups: GroupName;
  /** The types that have a converter. */
  readonly converted: readonly Shape[];
  readonly hasValidator: boolean;
  readonly stored: unknown;
}

function bodyOf(payload: Payload) {
  if ('json' in payload) return JSON.stringify(payload.json);
  if (!payload.isMultipart)
    return new URLSearchParams(
      payload.entries.map(([key, value]): [string, string] => [key, String(value)]),
    );
  const data = new FormData();
  for (const [key, value, isJson] of payload.entries) {
    // A browser escapes the quotes in a part's name.
    const name = key.replaceAll('"', "'");
    if (value instanceof Upload) data.append(name, new File([value.content], 'upload.txt'));
    else data.append(name, isJson ? new Blob([value], { type: 'application/json' }) : value);
  }
  return data;
}

function inputOf(payload: Payload): unknown {
  const body = bodyOf(payload);
  return typeof body === 'string' ? JSON.parse(body) : body;
}

const outcomeOf = (result: db.BindingResult<unknown>): Outcome => ({
  errors: errorsOf(result),
  value: result.getTarget(),
  updatedFields: () => result.getUpdatedFields(),
  result,
});

const CONSUMES = ['application/json', 'application/x-www-form-urlencoded', 'multipart/form-data'];

/** Starts a server for the running test, and gives the function that sets up a way to bind. */
export async function startBinders() {
  let route: RequestHandler;
  let outcome: Outcome | Error;
  const url = await listen((app) =>
    app.post('/', (req, res) => {
      void route(req, res, (error?: unknown) => {
        const isRefusal = error instanceof db.BindException;
        if (error && !isRefusal) outcome = error as Error;
        else
          outcome = isRefusal
            ? outcomeOf(error.getBindingResult())
            : { ...outcomeOf(db.getBindingResult(req)), value: req.body };
        res.end();
      });
    }),
  );

  return (setup: Setup): Bind => {
    const { entry, shape, stored } = setup;
    const options = { ...setup.options, groups: [GROUPS[setup.groups]] };
    const initBinder = (binder: db.DataBinder) => {
      setup.lists.initBinder(binder);
      for (const one of setup.converted) binder.registerConverter(typeOf(one), converterFor(one));
      if (setup.hasValidator) binder.addValidators(CAREFUL_VALIDATOR);
    };
    const type = typeOf(shape);
    if (entry === 'compile') {
      const binder = db.compile(type, { ...options, initBinder });
      const isAlwaysAsync = hasAsyncRules(shape);
      return async (payload) => {
        const isAsync =
          isAlwaysAsync ||
          JSON.stringify(payload).includes(CACHE_MISS) ||
          ('entries' in payload && payload.isMultipart);
        return outcomeOf(
          isAsync ? await binder.bind(inputOf(payload)) : binder.bindSync(inputOf(payload)),
        );
      };
    }
    if (entry === 'DataBinder') {
      return async (payload) => {
        const target = shape.kind === 'object' ? new shape.model.type() : type;
        const binder = new db.DataBinder(target, { ...options, initBinder });
        binder.bind(inputOf('json' in payload ? payload : { ...payload, isMultipart: false }));
        return outcomeOf(await binder.validate());
      };
    }
    const { body } = db.createBinding().controller({ initBinder });
    const consumes = shape.kind === 'list' ? ['application/json'] : CONSUMES;
    const own = body(type, {
      ...options,
      consumes,
      ...(entry === 'onto' && { onto: () => stored as object }),
    });
    return async (payload) => {
      route = own as RequestHandler;
      const headers: Record<string, string> =
        'json' in payload ? { 'content-type': 'application/json' } : {};
      await (await fetch(url, { method: 'POST', headers, body: bodyOf(payload) })).arrayBuffer();
      if (outcome instanceof Error) throw outcome;
      return outcome;
    };
  };
}
