// Counts work without a clock and without knowing the library's functions: a step is a call of the
// app's code, or of one of the built-in methods that any walk over values needs.

type Cost = (receiver: unknown, args: unknown[], result: unknown) => number;

const CHARACTERS_IN_A_STEP = 8;

let steps = 0;
let hashed = new Set<string>();
const { add, has } = Set.prototype;

/** Notes one call of the app's code. */
export const step = () => void steps++;

function sizeOf(value: unknown) {
  if (typeof value === 'string') return value.length / CHARACTERS_IN_A_STEP;
  return Array.isArray(value) ? value.length : 0;
}

const nothing: Cost = () => 0;
const receiverSize: Cost = (receiver) => sizeOf(receiver);
const resultSize: Cost = (_receiver, _args, result) => sizeOf(result);
/** A string keeps its hash, so only a new key costs its length. */
const newKeySize: Cost = (_receiver, [key]) => {
  if (typeof key !== 'string' || has.call(hashed, key)) return 0;
  add.call(hashed, key);
  return sizeOf(key);
};

/** What a call costs beyond its one step. */
const COSTS: readonly (readonly [owner: object, methods: string, cost: Cost])[] = [
  [Map.prototype, 'get set has delete', newKeySize],
  [Set.prototype, 'add has delete', newKeySize],
  [WeakMap.prototype, 'get set has', nothing],
  [WeakSet.prototype, 'add has', nothing],
  [Object, 'keys values entries', resultSize],
  [Object, 'hasOwn getPrototypeOf defineProperty assign', nothing],
  [Array, 'from', resultSize],
  [Array, 'isArray', nothing],
  [Array.prototype, 'map flatMap filter forEach reduce reverse toReversed sort', receiverSize],
  [Array.prototype, 'slice concat join', resultSize],
  [Array.prototype, 'push some every find includes indexOf', nothing],
  [String.prototype, 'toLowerCase replace replaceAll split', receiverSize],
  [String.prototype, 'startsWith endsWith slice', nothing],
  [JSON, 'stringify', resultSize],
];

/** The number of steps that `work` takes. Nothing else may run meanwhile. */
export async function stepsOf(work: () => Promise<unknown>) {
  const methods = COSTS.flatMap(([owner, names, cost]) =>
    names.split(' ').map((name) => ({ owner, name, cost, original: Reflect.get(owner, name) })),
  );
  for (const { owner, name, cost, original } of methods) {
    Reflect.set(owner, name, function (this: unknown, ...args: unknown[]) {
      const result = Reflect.apply(original, this, args);
      const before = steps;
      const extra = cost(this, args, result);
      steps = before + 1 + extra;
      return result;
    });
  }
  steps = 0;
  try {
    await work();
    return Math.round(steps);
  } finally {
    for (const { owner, name, original } of methods) Reflect.set(owner, name, original);
    hashed = new Set();
  }
}
