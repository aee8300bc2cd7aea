/** Sets the values that `changes` has for dotted paths. In JSON, `undefined` drops the key. */
export function withChanges(object, changes) {
  for (const [path, value] of Object.entries(changes)) {
    const keys = path.split('.');
    const last = keys.pop();
    keys.reduce((parent, key) => parent[key], object)[last] = value;
  }
  return object;
}
