import { isResolvable, type MessageRequest } from './resolvable';
import { isPlaceholder, type Template } from './template';

/** Stands for a value that an error does not have, as opposed to one that is `undefined`. */
export const ABSENT = Symbol('absent');

/** An object's own property, or {@link ABSENT}. */
export function ownValue(holder: unknown, name: string): unknown {
  const has = typeof holder === 'object' && holder !== null && Object.hasOwn(holder, name);
  return has ? (holder as Record<string, unknown>)[name] : ABSENT;
}

function lookUp(name: string, request: MessageRequest): unknown {
  const named = ownValue(request.wording.values, name);
  if (named !== ABSENT) return named;
  if (name === 'field') return request.label ?? '';
  if (name === 'validatedValue') return request.value;
  const dot = name.lastIndexOf('.');
  if (dot > 0) return ownValue(lookUp(name.slice(0, dot), request), name.slice(dot + 1));
  return /^\d+$/.test(name) ? ownValue(request.arguments, name) : ABSENT;
}

/** The value that an error has for a placeholder, or {@link ABSENT}. */
export function valueOf(name: string, request: MessageRequest): unknown {
  const value = lookUp(name, request);
  if (!isResolvable(value) || value === request.label) return value;
  // A client could send `{ codes: [...] }` to have any of the app's messages looked up.
  const isSent =
    value === request.value ||
    name.startsWith('validatedValue.') ||
    request.wording.isSent?.(value);
  return isSent ? printValue(value) : value;
}

/** Whether a value can choose a plural form. */
export function isCount(value: unknown): value is number {
  return Number.isFinite(value);
}

/** The last of the error's numbers that a message shows. */
export function lastNumberIn(template: Template, request: MessageRequest): number | undefined {
  let last: number | undefined;
  for (const part of template) {
    const value = isPlaceholder(part) ? valueOf(part.name, request) : undefined;
    if (isCount(value)) last = value;
  }
  return last;
}

/** The value `count`, else the last number that the message shows, else the first numeric argument. */
export function countFor(template: Template, request: MessageRequest): number | undefined {
  const stated = ownValue(request.wording.values, 'count');
  if (isCount(stated)) return stated;
  return lastNumberIn(template, request) ?? request.arguments?.find(isCount);
}

/** A value as it appears in a message. */
export function printValue(value: unknown): string {
  if (typeof value === 'string') return value;
  if (value === undefined || value === null) return '';
  if (value === Infinity) return '∞';
  if (typeof value !== 'object') return (value as number | bigint | boolean).toString();
  if (value instanceof RegExp) return value.source;
  if (value instanceof Date) return Number.isNaN(value.getTime()) ? '' : value.toISOString();
  if ('originalname' in value && 'mimetype' in value) return printValue(value.originalname);
  try {
    if (Array.isArray(value)) return value.map(printValue).join(', ');
    const { toString } = value as { toString?: unknown };
    const hasOwnToString = typeof toString === 'function' && toString !== Object.prototype.toString;
    return hasOwnToString ? String(toString.call(value)) : JSON.stringify(value);
  } catch {
    // JSON cannot write a cycle or a BigInt, and that must not cost the client its message.
    return '…';
  }
}
