/** The value of a response header. A list gives one header line for each element. */
export type HeaderValue = string | number | readonly string[];

const TOKEN = /^[\w!#$%&'*+.^`|~-]+$/;
const FIELD_VALUE = /^[\t\x20-\x7e\x80-\xff]*$/;

/** Whether RFC 9110 allows this as the name of a header. */
export const isHeaderName = (name: string): boolean => TOKEN.test(name);

/** Whether a header can carry the value. A line break, for one, would start another header. */
export function isHeaderValue(value: unknown): value is HeaderValue {
  const isLine = (line: unknown): boolean => typeof line === 'string' && FIELD_VALUE.test(line);
  return Array.isArray(value) ? value.every(isLine) : Number.isFinite(value) || isLine(value);
}
