import type { Message } from '../catalog';
import type { Wording } from '../resolvable';
import { isPlainValue } from './inputs';
import type { CallOptions, InstanceSettings } from './instance';

/** Finds a key, or first its variant for the values `context` and `ordinal`, such as `key_male`. */
export function findVariant(
  key: string,
  values: Wording['values'],
  settings: InstanceSettings,
  find: (key: string) => Message | null | undefined,
): Message | undefined {
  if (values?.context === undefined && values?.ordinal === undefined) return find(key) ?? undefined;
  const { contextSeparator = '_', pluralSeparator = '_' } = settings;
  const findOrdinal = (stem: string): Message | undefined =>
    (values.ordinal === true ? find(`${stem}${pluralSeparator}ordinal`) : null) ??
    find(stem) ??
    undefined;
  const { context } = values;
  const inContext = isPlainValue(context)
    ? findOrdinal(key + contextSeparator + String(context))
    : null;
  return inContext ?? findOrdinal(key);
}

/** The key that {@link findVariant} was given, from the key that it found. */
export function stemOf(variant: string, values: CallOptions, settings: InstanceSettings): string {
  const { contextSeparator = '_', pluralSeparator = '_' } = settings;
  const without = (key: string, suffix: string): string =>
    key.endsWith(suffix) ? key.slice(0, -suffix.length) : key;
  const key = values.ordinal === true ? without(variant, `${pluralSeparator}ordinal`) : variant;
  return values.context === undefined
    ? key
    : without(key, contextSeparator + String(values.context));
}
