// On Node 24 the objects keep a shared class, and are quicker as they are.
const HELPS = Number.parseInt(process.versions.node) <= 22;

/** Deletes a plain property and adds it again, after which V8 keeps the object as a dictionary. */
function renew(object: object, name: string): void {
  const own = Object.getOwnPropertyDescriptor(object, name);
  if (!own?.writable || !own.enumerable || !own.configurable) return;
  Reflect.deleteProperty(object, name);
  (object as Record<string, unknown>)[name] = own.value;
}

/**
 * Express swaps the prototypes of each request and response, which up to Node 22 leaves each with a
 * hidden class of its own. Every property access then misses V8's caches, and adding a property
 * copies the class. As dictionaries they share a class again, which saves more than validating takes.
 */
export function useDictionaryMode(request: { res?: object }): void {
  const { res } = request;
  if (!HELPS || !res) return;
  renew(request, 'url');
  renew(res, 'sendDate');
}
