// A prepared test gets nothing but its value. This lets one keep results for as long as a single
// synchronous pass of checks lasts, during which the checked objects do not change.

let isInPass = false;
let memos: Map<() => unknown, unknown> | undefined;

/** Calls `check` as one pass. A pass that a rule starts within it has memos of its own. */
export function inOnePass<V, R>(
  check: (value: V, run: R, depth: number) => void,
  value: V,
  run: R,
  depth: number,
): void {
  const wasInPass = isInPass;
  const outer = memos;
  isInPass = true;
  memos = undefined;
  try {
    check(value, run, depth);
  } finally {
    isInPass = wasInPass;
    memos = outer;
  }
}

/** What `create` gave at its first use in this pass. Outside a pass, it is called each time. */
export function memoOfPass<T>(create: () => T): T {
  if (!isInPass) return create();
  memos ??= new Map();
  if (!memos.has(create)) memos.set(create, create());
  return memos.get(create) as T;
}
