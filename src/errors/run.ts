import { getOwn } from '../declare/class';
import type { ValidationContext } from '../declare/context';
import { Default } from '../declare/groups';
import { repeats } from './duplicates';
import type { PlacedError } from './object-error';
import { type PathKey, Place, type Subject, wireKeyOf } from './place';

/** A value that could not be bound. `remains` is a list or map of the elements that could. */
export interface Failure {
  readonly remains?: object;
}

/** By property, what binding has to tell validation: a failure, or a `null` that was sent. */
export type Marks = Map<string, Failure | null>;

/** The marks of an empty element that keeps the position of one that could not be bound. */
export const PLACEHOLDER: Marks = new Map();

/** Work that has to wait until the synchronous rules have run. */
export type Task = () => unknown;

/** An object on the way from the root, with the check that it is in. */
export interface Visit {
  readonly check: unknown;
  readonly object: object;
  readonly parent: Visit | undefined;
}

/** The input of a run, with what its parser knows about it. */
export interface Input {
  readonly value: unknown;
  /** Numbers that the JSON text spelled with more digits than they hold. */
  readonly inexactNumbers?: ReadonlySet<number> | undefined;
  /** For a form's lists whose indices had gaps: the indices as they were sent. */
  readonly sentIndices?: ReadonlyMap<unknown, readonly string[]> | undefined;
}

/** The context of a validation that was given no options. */
export const PLAIN_CONTEXT: ValidationContext = Object.freeze({
  groups: Object.freeze([Default]),
  clock: (): number => Date.now(),
});

// A long map key is repeated in every error beneath it, which would blow a request up a hundredfold.
const LONG_PATH = 1024;
const LONG_PATH_BUDGET = 65_536;

/** The state of binding and validating one input: the position, and the errors so far. */
export class Run {
  readonly subject: Subject;
  /** The steps to the current value. Each walker is told how many of them are valid. */
  // Filled in advance, so that the walkers' stores need not grow it.
  readonly path: PathKey[] = ['', '', '', ''];
  readonly errors: PlacedError[] = [];
  context: ValidationContext = PLAIN_CONTEXT;
  input: Input | undefined = undefined;
  target: unknown = undefined;
  /** No more work is to be done: the error limit or the depth limit was reached. */
  stopped = false;
  truncated = false;
  /** Counts errors before duplicates are dropped, so that a sequence sees every failure. */
  failures = 0;
  /** Whether every object so far has been bound without an error, and has passed the screen. */
  passesScreen = true;
  /** Set by a reader that has itself found out why it gives no value. */
  outcome: Failure | null | undefined = undefined;
  marks: Map<object, Marks> | undefined = undefined;
  suppressed: Set<string> | undefined = undefined;
  tasks: Task[] | undefined = undefined;
  /** Validators that were started and have not been waited for. */
  pending: Set<Promise<void>> | undefined = undefined;
  /** The caller cannot wait, so an async rule is a mistake. */
  synchronous = false;
  /** The innermost object that is being checked, where cycles are possible. */
  visit: Visit | undefined = undefined;
  /** By check, the objects that have passed it and need not be visited again. */
  passed: Map<unknown, Set<object>> | undefined = undefined;
  /** What getters and class rules threw, until it is known whether their objects have other errors. */
  thrown: { readonly place: Place; readonly error: unknown }[] | undefined = undefined;
  #root: Place | undefined = undefined;
  #byField: Map<string, PlacedError[]> | undefined = undefined;
  #longPaths = 0;

  constructor(subject: Subject) {
    this.subject = subject;
  }

  /** The place that the first `depth` steps of the path lead to. */
  placeAt(depth: number): Place {
    let place = (this.#root ??= Place.rootOf(this.subject));
    for (let index = 0; index < depth; index++) place = place.child(this.path[index] as PathKey);
    return place;
  }

  /** Makes `place` the current position, and gives its depth. */
  moveTo(place: Place): number {
    place.keys.forEach((key, index) => (this.path[index] = key));
    return place.keys.length;
  }

  /** Records an error, unless it repeats one or is over the limit. */
  add(error: PlacedError): void {
    this.failures++;
    this.passesScreen = false;
    const { field, keys, subject } = error.detail.place;
    const onField = (this.#byField ??= new Map<string, PlacedError[]>()).get(field);
    if (onField?.some((earlier) => repeats(error, earlier))) return;
    const isFull = this.errors.length >= this.subject.errorLimit;
    if (isFull || (field.length > LONG_PATH && this.#longPaths > LONG_PATH_BUDGET)) {
      this.stopped = this.truncated = true;
      return;
    }
    if (field.length > LONG_PATH) this.#longPaths += field.length;
    if (this.input?.sentIndices && subject === this.subject) {
      error.detail.sentKeys = keysAsSent(keys, this.input);
    }
    if (onField) onField.push(error);
    else this.#byField.set(field, [error]);
    this.errors.push(error);
  }

  /** The errors exactly at a place. */
  errorsAt(place: Place): readonly PlacedError[] {
    return this.#byField?.get(place.field) ?? [];
  }

  /** The error of a value that could not be bound at a place. */
  bindingErrorAt(place: Place): PlacedError | undefined {
    return this.errorsAt(place).find(({ detail }) => detail.origin === 'binding');
  }

  /** Whether there is an error at or beneath a place, of any origin or of the given one. */
  hasErrorsWithin(place: Place, origin?: 'binding'): boolean {
    return this.errors.some(
      ({ detail }) => (!origin || detail.origin === origin) && detail.place.isWithin(place),
    );
  }

  /** Whether the value only keeps the position of an element that could not be bound. */
  isPlaceholder(value: unknown): boolean {
    return this.marks?.get(value as object) === PLACEHOLDER;
  }
}

function keysAsSent(keys: readonly PathKey[], { value, sentIndices }: Input): PathKey[] {
  let holder = value;
  return keys.map((key) => {
    const sent = typeof key === 'number' ? sentIndices?.get(holder)?.[key] : undefined;
    holder = getOwn(holder, wireKeyOf(key));
    return sent ?? key;
  });
}
