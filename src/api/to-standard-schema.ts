import { accessOf } from '../access/access-view';
import { withPropertyNames, withPropertyTags } from '../access/property-names';
import { explainAt } from '../diagnostics/declaration-errors';
import { inputWithFiles } from '../forms/web-files';
import { isWebForm } from '../forms/web-forms';
import { localesCatalog } from '../messages/bundled-catalog';
import { assertByLanguage, type Catalog, type Texts } from '../messages/catalog';
import { CatalogSource, ENGLISH } from '../messages/catalog-source';
import { holdsFiles } from '../model/reachable';
import { resolveType } from '../model/resolve-type';
import { assertOptions, mergeSettings } from '../plan/options';
import { Plan } from '../plan/plan';
import type { PlanConfig } from '../plan/plan-config';
import type { Run } from '../run/run';
import type { FieldType, Infer } from '../types/token';
import { BeanValidator, withoutRepeatedChecks } from '../validators/bean-validator';
import { assertValidator } from '../validators/validator';
import { fitsType, whyUnused } from '../validators/validator-fit';
import type { CompileOptions } from './compile';
import { runPlan, standardProps, type StandardSchemaProps } from './standard-schema';

const OPTIONS = [
  'groups',
  'validators',
  'requiredByDefault',
  'emptyAsNull',
  'trimStrings',
  'strict',
  'unknownFields',
  'limits',
  'clock',
  'resolve',
  'objectName',
  'messageCodesResolver',
  'messageSource',
  'locale',
  'locales',
] as const;

/** The options of {@link toStandardSchema}: those that decide a verdict or a message. */
interface StandardSchemaOptions extends Pick<
  CompileOptions,
  Exclude<(typeof OPTIONS)[number], 'locales'>
> {
  /** Locale files by language, as in `{ de }`. The core holds English only. */
  locales?: Readonly<Record<string, Texts>>;
}

/** What {@link toStandardSchema} gives. */
export interface StandardSchema<T> {
  readonly '~standard': StandardSchemaProps<T>;
}

/**
 * Checks a DTO in a page, for form libraries, with the verdicts of `compile` in a smaller bundle. It
 * takes and gives property names, whatever the wire names are, and a `File` for an `UploadedFile`.
 * @example
 * const form = useForm({ resolver: standardSchemaResolver(toStandardSchema(SignUp)) });
 */
export function toStandardSchema<const F extends FieldType>(
  type: F,
  options: StandardSchemaOptions = {},
): StandardSchema<Infer<F>> {
  return standardSchemaWith(ENGLISH, type, options);
}

/** {@link toStandardSchema} with other bundled languages than the core's. */
export function standardSchemaWith<T>(
  bundled: Catalog,
  given: FieldType,
  options: StandardSchemaOptions,
): StandardSchema<T> {
  assertOptions('toStandardSchema', options, OPTIONS);
  const { locales = {}, locale, validators = [] } = options;
  if (options.locales && options.messageSource)
    throw new TypeError('toStandardSchema: give locales to the messageSource, and not beside it.');
  assertByLanguage(locales);
  const { messageSource = new CatalogSource([], [localesCatalog(locales), bundled]) } = options;
  const declared = explainAt('toStandardSchema', () => resolveType(given));
  const { view, viewFor } = accessOf(declared, 'readOnly', undefined);
  const type = withPropertyTags(declared, view);
  for (const validator of validators) {
    assertValidator(validator);
    if (!fitsType(validator, type)) throw new TypeError(whyUnused(validator, type));
  }
  const settings = mergeSettings([options]);
  const config: PlanConfig = {
    type,
    settings,
    view: withPropertyNames(view),
    viewFor: viewFor && ((context, memo) => withPropertyNames(viewFor(context, memo))),
    validators: withoutRepeatedChecks([new BeanValidator(settings.resolve), ...validators]),
  };
  const plan = new Plan(config, { mode: 'bound' }).prepare();
  const takesFiles = holdsFiles(type);
  const check = (value: unknown): Run | Promise<Run> => {
    if (isWebForm(value))
      throw new TypeError("toStandardSchema takes a form's values. For a FormData, use compile.");
    return runPlan(plan, takesFiles ? inputWithFiles(value, settings.limits) : { value });
  };
  return { '~standard': standardProps(check, messageSource, locale) };
}
