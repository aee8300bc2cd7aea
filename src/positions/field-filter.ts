import { allFieldsOf } from '../model/class-model';
import { classesOf, isContainer } from '../types/queries';
import type { ValueType } from '../types/value-type';
import type { Converter } from './converters';

/** One step into a value: a field, any element of a list, or a map's key (`undefined`: any). */
export type PatternStep =
  | { readonly kind: 'field'; readonly name: string }
  | { readonly kind: 'element' }
  | { readonly kind: 'entry'; readonly name: string | undefined };

/** One position that a pattern covers. `isNamed` is false for a `*`, and for any key of a map. */
export type ResolvedPath = readonly (PatternStep & { readonly isNamed: boolean })[];

/** What a binder says about fields by their paths. */
export interface FieldLists {
  /** A field is bound only if every one of these lists allows it. */
  readonly allowed: ResolvedPath[][];
  readonly disallowed: ResolvedPath[];
  readonly required: ResolvedPath[];
  readonly converters: Map<ResolvedPath, Converter>;
}

/** The name of a field list. */
export type ListName = 'allowed' | 'disallowed' | 'required';

/** What is left of each listed path at one position. An empty path ends here. */
interface Remaining {
  /** Without the allow-lists that have allowed this position as a whole. */
  readonly allowed: readonly (readonly ResolvedPath[])[];
  readonly disallowed: readonly ResolvedPath[];
  readonly required: readonly ResolvedPath[];
  readonly converters: readonly (readonly [ResolvedPath, Converter])[];
}

const endsHere = (path: ResolvedPath): boolean => path.length === 0;

function isSameStep(listed: PatternStep, taken: PatternStep): boolean {
  if (listed.kind === 'element' || taken.kind === 'element') return listed.kind === taken.kind;
  return listed.kind === taken.kind && (listed.name === undefined || listed.name === taken.name);
}

/** The types at the end of a path. Two classes of a union may give one property different types. */
function typesAt(type: ValueType, [step, ...rest]: ResolvedPath): ValueType[] {
  if (!step) return [type];
  if (type.kind === 'anyOf')
    return type.members.flatMap((member) => typesAt(member, [step, ...rest]));
  if (isContainer(type))
    return step.kind === (type.kind === 'list' ? 'element' : 'entry')
      ? typesAt(type.element, rest)
      : [];
  return classesOf(type).flatMap((owner) => {
    const field =
      step.kind === 'field' && allFieldsOf(owner).find((one) => one.property === step.name);
    return field ? typesAt(field.type, rest) : [];
  });
}

const hasPath = (type: ValueType, path: ResolvedPath): boolean => typesAt(type, path).length > 0;

function keysNamedBy(paths: readonly ResolvedPath[]): string[] {
  return [...new Set(paths.flatMap(([step]) => (step?.kind === 'entry' ? (step.name ?? []) : [])))];
}

/** What the field lists say at one position of a type. `into` gives the filter one step further. */
export class FieldFilter {
  readonly converter: Converter | undefined;
  readonly #lists: FieldLists;
  readonly #remaining: Remaining;
  /** Whether a deny-list covers this position, and so all that lies beneath it. */
  readonly #denied: boolean;

  /** The filter at the root. */
  static of(lists: FieldLists): FieldFilter {
    return new FieldFilter(lists, { ...lists, converters: [...lists.converters] }, false);
  }

  private constructor(lists: FieldLists, remaining: Remaining, isInDenied: boolean) {
    const allowed = remaining.allowed.filter((list) => !list.some(endsHere));
    this.#lists = lists;
    this.#remaining = { ...remaining, allowed };
    this.#denied = isInDenied || remaining.disallowed.some(endsHere);
    this.converter = remaining.converters.findLast(([path]) => endsHere(path))?.[1];
  }

  /** The filter one step further in, at a value of the given type. */
  into(step: PatternStep, type: ValueType): FieldFilter {
    return this.#following(([first, ...rest]) =>
      first && isSameStep(first, step) && hasPath(type, rest) ? [rest] : [],
    );
  }

  /** The filter for one member of the `anyOf` here: it has the paths that lead into that member. */
  forMember(member: ValueType): FieldFilter {
    return this.#following((path) => (!endsHere(path) && hasPath(member, path) ? [path] : []));
  }

  #following(follow: (path: ResolvedPath) => ResolvedPath[]): FieldFilter {
    const { allowed, disallowed, required, converters } = this.#remaining;
    if (allowed.length + disallowed.length + required.length + converters.length === 0) return this;
    const remaining: Remaining = {
      allowed: allowed.map((list) => list.flatMap(follow)),
      disallowed: disallowed.flatMap(follow),
      required: required.flatMap(follow),
      converters: converters.flatMap(([path, convert]) =>
        follow(path).map((rest) => [rest, convert] as const),
      ),
    };
    return new FieldFilter(this.#lists, remaining, this.#denied);
  }

  /** Whether a value of the type is kept out here. A list is, if all its elements would be. */
  blocks(type: ValueType): boolean {
    if (this.#denied || this.#remaining.allowed.some((list) => list.length === 0)) return true;
    if (type.kind === 'anyOf')
      return type.members.every((member) => this.forMember(member).blocks(member));
    return (
      type.kind === 'list' && this.into({ kind: 'element' }, type.element).blocks(type.element)
    );
  }

  /** Whether nothing is blocked here or anywhere beneath. */
  get blocksNothing(): boolean {
    const { allowed, disallowed } = this.#remaining;
    return !this.#denied && allowed.length === 0 && disallowed.length === 0;
  }

  /** Whether a converter is registered for any path. */
  get hasConverters(): boolean {
    return this.#lists.converters.size > 0;
  }

  /** The types for whose paths a converter is registered, beneath a root of this type. */
  convertedTypes(root: ValueType): ValueType[] {
    return [...this.#lists.converters.keys()].flatMap((path) => typesAt(root, path));
  }

  /** Whether a list names something beneath this position. */
  get leadsFurther(): boolean {
    const { allowed, disallowed, required } = this.#remaining;
    return ![...allowed.flat(), ...disallowed, ...required].every(endsHere);
  }

  /** Whether a value of the type must be sent here, for itself or for a field beneath it. */
  requires(type: ValueType): boolean {
    const { required } = this.#remaining;
    if (type.kind === 'list') return required.some(endsHere);
    return required.some((path) => path.every(({ isNamed }) => isNamed));
  }

  /** The map keys that a pattern names at this position. */
  get namedKeys(): string[] {
    const { allowed, disallowed, required, converters } = this.#remaining;
    const converted = converters.map(([path]) => path);
    return keysNamedBy([...allowed.flat(), ...disallowed, ...required, ...converted]);
  }

  /** The map keys that a pattern of a required field names at this position. */
  get requiredKeys(): string[] {
    return keysNamedBy(this.#remaining.required);
  }

  /** Equal for filters that treat all that lies beneath them alike. */
  get key(): string {
    const { allowed, disallowed, required, converters } = this.#remaining;
    const functions = [...this.#lists.converters.values()];
    return JSON.stringify([
      this.#denied,
      allowed,
      ...[disallowed, required].map((paths) => paths.filter((path) => !endsHere(path))),
      converters.flatMap(([path, convert]) =>
        endsHere(path) ? [] : [path, functions.indexOf(convert)],
      ),
    ]);
  }
}
