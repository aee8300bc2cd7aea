interface WarningHost {
  process?: { emitWarning?: (message: string, type: string) => void };
  console?: { warn: (message: string) => void };
}

/** Reports something that is allowed but probably not meant. */
export function warn(message: string): void {
  const host = globalThis as WarningHost;
  if (host.process?.emitWarning) host.process.emitWarning(message, 'DataBinderWarning');
  else host.console?.warn(`DataBinderWarning: ${message}`);
}

// Some warnings quote run-time values, so the set of remembered warnings needs a size limit.
const MAX_WARNINGS_PER_SCOPE = 1000;
const warned = new WeakMap<object, Set<string>>();

/** Warns unless the same message was already given for `scope`. */
export function warnOnce(scope: object, message: string): void {
  const messages = warned.get(scope) ?? new Set<string>();
  if (messages.has(message) || messages.size >= MAX_WARNINGS_PER_SCOPE) return;
  warned.set(scope, messages.add(message));
  warn(message);
}
