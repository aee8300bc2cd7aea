import { warnOnce } from '../diagnostics/warnings';
import type { Class } from '../reflection/classes';

// Every loaded copy of the library shares this map, so its key and its shape must never change.
const KEY = Symbol.for('express-databinder.copies');
const copies = ((globalThis as { [KEY]?: WeakMap<object, Set<symbol>> })[KEY] ??= new WeakMap<
  object,
  Set<symbol>
>());
const THIS_COPY = Symbol('this copy');

/** Lets other copies of the library see that this one declares something for a class or its metadata. */
export function markDeclared(owner: object): void {
  copies.set(owner, (copies.get(owner) ?? new Set<symbol>()).add(THIS_COPY));
}

function isDeclaredElsewhere(owner: object): boolean {
  const all = copies.get(owner);
  return all !== undefined && all.size > Number(all.has(THIS_COPY));
}

/** Warns if a class has declarations that this copy cannot use: types and groups are not shared. */
export function warnOfOtherCopy(type: Class, metadata: object | null | undefined): void {
  if (!isDeclaredElsewhere(type) && !(metadata && isDeclaredElsewhere(metadata))) return;
  warnOnce(
    type,
    `${type.name} was declared with a second copy of express-databinder, so those fields and ` +
      'rules have no effect here. Keep one copy: "npm ls express-databinder" shows them.',
  );
}
