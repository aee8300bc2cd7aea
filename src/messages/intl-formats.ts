import { BoundedCache } from '../cache/bounded-cache';

type Format = (value: never) => string;

/** Reads `a: 1; b: x`. A value without a name is the currency, or the unit of a relative time. */
function optionsOf(list: string): Record<string, unknown> {
  const entries = list.split(';').map((entry) => {
    const [name = '', ...rest] = entry.split(':').map((part) => part.trim());
    if (rest.length === 0) return ['unnamed', name || undefined];
    const value = rest.join(':').replace(/^'|'$/g, '');
    return [name, /^(true|false|\d+)$/.test(value) ? JSON.parse(value) : value];
  });
  return Object.fromEntries(entries) as Record<string, unknown>;
}

function formatOf(format: string, language: string): Format | undefined {
  const [, name = '', list = ''] = /^(\w+)\s*(?:\((.*)\))?$/.exec(format) ?? [];
  const { unnamed, range = unnamed ?? 'day', ...options } = optionsOf(list);
  switch (name.toLowerCase()) {
    case 'number':
      return new Intl.NumberFormat(language, options).format;
    case 'currency':
      options.currency ??= unnamed;
      return new Intl.NumberFormat(language, { ...options, style: 'currency' }).format;
    case 'datetime':
      return new Intl.DateTimeFormat(language, options).format;
    case 'relativetime':
      return (value) =>
        new Intl.RelativeTimeFormat(language, options).format(value, range as 'day');
    case 'list':
      return (value) => new Intl.ListFormat(language, options).format(value);
  }
  return undefined;
}

const formats = new BoundedCache(
  (language) => new BoundedCache((format) => formatOf(format, language) ?? null),
);

/**
 * Applies a format such as `number` or `currency(EUR)` with `Intl`. It serves default messages,
 * which are written without i18next. A value that does not fit the format is left as it is.
 */
export function formatWithIntl(value: unknown, format: string, language: string): unknown {
  if (value === undefined || value === null) return value;
  try {
    return formats.get(language).get(format)?.(value as never) ?? value;
  } catch {
    return value;
  }
}
