import type { BinderConfig } from '../src/api/binder-config';
import type { BinderOptions, ConfigLevel } from '../src/api/config-levels';
import { configureRoute } from '../src/api/configure-route';
import { GENERATE } from '../src/cache/planned';
import { codeGeneration } from '../src/codegen/code-generator';
import { explainAt } from '../src/diagnostics/declaration-errors';
import { modelOf } from '../src/model/class-model';
import { resolveType } from '../src/model/resolve-type';
import { Plan } from '../src/plan/plan';
import { Position } from '../src/positions/position';
import type { UnknownFields } from '../src/read/reader';
import { hasKeys, nameOfType } from '../src/types/queries';
import type { ValueType } from '../src/types/value-type';
import { type ApplyPatch, patcherFor, UPDATES } from '../src/update/apply-patch';
import type { BodyOptions } from './body-options';
import type { Incoming } from './request-state';
import { isFormType, mediaTypeOf } from './sources/content-type';
import { FORM_BODY } from './sources/form-body';
import type { ReadInput, Source } from './sources/source';

/** How one part of a route's requests is read, bound and validated. */
export interface PartPlan {
  readonly source: Source;
  readonly plan: Plan;
  /** For a body with `onto`: binds it onto the stored object. */
  readonly update?: ApplyPatch | undefined;
  readonly read: ReadInput;
  /** The route's options for its body. They concern only the part whose source is the body. */
  readonly bodyOptions: BodyOptions;
  /** For a body that `consumes` a form type: how a request of that type is read instead. */
  readonly asForm?: PartPlan | undefined;
}

function assertNamedValues(owner: string, type: ValueType): void {
  if (hasKeys(type)) return;
  throw new TypeError(
    `${owner} binds named values, so it needs a DTO class, not ${nameOfType(type)}.`,
  );
}

function typeFor({ name, isText }: Source, given: unknown): ValueType {
  const type = explainAt(`${name}()`, () => resolveType(given));
  if (isText) assertNamedValues(`${name}()`, type);
  const readOnly =
    name === 'params' &&
    Position.root({ type, view: modelOf }).fields.find(({ field }) => field.readOnly);
  if (readOnly) {
    throw new TypeError(
      `${readOnly.label}: a path parameter has to be bound, so it cannot be readOnly. ` +
        'Give params() a type of its own, such as { id: Integer }.',
    );
  }
  return type;
}

/** Links and proxies add query keys and headers of their own, such as utm_source. */
function unknownFieldsFor(
  { part }: Source,
  merged: UnknownFields | undefined,
  ofRoute: UnknownFields | undefined,
  hasBody: boolean,
): UnknownFields | undefined {
  // Other apps on the host set cookies too, which a visitor can neither correct nor leave out.
  if (part === 'cookies' && ofRoute === undefined) return 'ignore';
  const mayReject = part === 'body' || (part === 'query' && !hasBody && ofRoute === 'reject');
  return merged === 'reject' && !mayReject ? 'reject-misspelled' : merged;
}

/** Plans a route. `outer` holds the levels of its app and controllers. */
export function planRoute(
  parts: readonly (readonly [Source, unknown])[],
  outer: readonly ConfigLevel[],
  options: BinderOptions,
  bodyOptions: BodyOptions,
): PartPlan[] {
  const levels = [...outer, { options, origin: { identity: options, shared: false } }];
  const hasBody = parts.some(([{ part }]) => part === 'body');
  const configFor = (source: Source, type: ValueType): BinderConfig => {
    const { part, isText } = source;
    const unused = parts.length > 1 ? new Map<string, string>() : undefined;
    const config = configureRoute(type, levels, { part, isText, unused });
    const merged = config.settings.unknownFields;
    const unknownFields = unknownFieldsFor(source, merged, options.unknownFields, hasBody);
    if (unknownFields) config.settings = { ...config.settings, unknownFields };
    return config;
  };
  const configs = parts.map(([source, given]) => ({
    source,
    config: configFor(source, typeFor(source, given)),
  }));
  // A validator or a field path is a mistake only if it fits none of the parts.
  for (const [key, message] of configs[0]?.config.usage.unused ?? []) {
    if (configs.every(({ config }) => config.usage.unused?.has(key))) throw new TypeError(message);
  }
  const planPart = (source: Source, config: BinderConfig): PartPlan => {
    const isUpdate = source.part === 'body' && bodyOptions.onto !== undefined;
    const generation = codeGeneration(config.settings, GENERATE.atFirstUse);
    const plan = new Plan(
      config.close(),
      isUpdate ? UPDATES : { mode: 'bound', generation },
    ).prepare();
    const update = isUpdate ? patcherFor(plan) : undefined;
    const takesForms = source.name === 'body' && bodyOptions.consumes?.some(isFormType);
    if (takesForms) assertNamedValues('consumes lists a form type. A form', config.type);
    const asForm = takesForms ? planPart(FORM_BODY, configFor(FORM_BODY, config.type)) : undefined;
    return { source, plan, update, read: source.reader(plan, bodyOptions), bodyOptions, asForm };
  };
  return configs.map(({ source, config }) => planPart(source, config));
}

/** The plan that reads this request's part: the one for forms, if the route consumes one. */
export function planFor(part: PartPlan, incoming: Incoming): PartPlan {
  if (!part.asForm) return part;
  const mediaType = mediaTypeOf(incoming);
  const isForm = isFormType(mediaType) && part.bodyOptions.consumes?.includes(mediaType);
  return isForm ? part.asForm : part;
}
