/** Whether the value can be awaited. */
export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as PromiseLike<unknown> | null | undefined)?.then === 'function';
}

/** Whether a function is written with `async`. One that is not may still return a promise. */
export function isDeclaredAsync(callback: unknown): boolean {
  return Object.prototype.toString.call(callback) === '[object AsyncFunction]';
}

/** The result of work that is synchronous unless something in it is asynchronous. */
export type MaybePromise = Promise<void> | undefined;

/** Prevents an unhandled rejection if nobody awaits the promise. Whoever does still sees it fail. */
export function markHandled<T>(promise: PromiseLike<T>): Promise<T> {
  const native = Promise.resolve(promise);
  native.catch(() => undefined);
  return native;
}
