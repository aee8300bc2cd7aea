import { allFieldsOf, modelOf } from '../model/class-model';
import type { FieldModel } from '../model/field-model';
import type { ModelView } from '../model/model-view';
import type { ResolvedPath } from '../positions/field-filter';
import { classesOf, isCompound, nameOfType, tagOf } from '../types/queries';
import type { TypeOfKind, ValueType } from '../types/value-type';
import type { FieldPattern, Segment } from './field-patterns';

/** What a pattern is for. */
export interface PatternUse {
  readonly view: ModelView;
  /** A deny-list takes every meaning of an ambiguous pattern. Any other use takes the likeliest. */
  readonly denies: boolean;
  /** Whether a field may also be named as a client names it: by its wire name, or in brackets. */
  readonly takesWireNames: boolean;
  /** Whether it was written for many types, so that it may name a field that this one lacks. */
  readonly isShared: boolean;
  /** Whether a name at the root that is no field of a map's values is taken for a key of the map. */
  readonly takesRootKeys: boolean;
}

/** The outcome of {@link resolvePattern}. */
export interface Resolution {
  readonly paths: ResolvedPath[];
  /** Why the pattern does not cover something that it seems to be meant for. */
  readonly warnings: string[];
}

/** How far a pattern has been followed. */
interface Progress {
  /** The index of the next segment. */
  readonly at: number;
  /** Whether an earlier segment was read in a second way, which the author may not have meant. */
  readonly isGuess: boolean;
}

/** Finds all that a pattern covers in a type. Throws for a pattern that cannot be enforced. */
export function resolvePattern(
  pattern: FieldPattern,
  type: ValueType,
  use: PatternUse,
): Resolution {
  const resolver = new Resolver(pattern, use);
  return { paths: resolver.resolve(type, { at: 0, isGuess: false }), warnings: resolver.warnings };
}

/** Whether a pattern starts with the name of a field, and not with a map's key or a `*`. */
export function startsWithFieldName(
  pattern: FieldPattern,
  type: ValueType,
  use: PatternUse,
): boolean {
  const [first] = pattern.segments;
  if (!first || first.bracketed || first.text === '*') return false;
  return resolvePattern(pattern, type, use).paths.length > 0;
}

const isWild = ({ text }: Segment): boolean => text.includes('*');

class Resolver {
  readonly warnings: string[] = [];
  readonly #pattern: FieldPattern;
  readonly #use: PatternUse;

  constructor(pattern: FieldPattern, use: PatternUse) {
    this.#pattern = pattern;
    this.#use = use;
  }

  resolve(type: ValueType, progress: Progress): ResolvedPath[] {
    const segment = this.#pattern.segments[progress.at];
    if (!segment) return [[]];
    if (type.kind === 'anyOf') return this.#inMembers(type, segment, progress);
    if (type.kind === 'list') return this.#inList(type, segment, progress);
    if (type.kind === 'map') return this.#inMap(type, segment, progress);
    if (type.kind === 'oneOf' && segment.text === type.tag) {
      this.#refuse('names the tag of a oneOf, which is always read.', true);
    }
    const previous = this.#pattern.segments[progress.at - 1];
    const isUntyped = type.kind === 'unknown' && previous !== undefined;
    const isWhole = type.kind === 'json' || (type.kind === 'parsed' && isCompound(type.from));
    if (!isWhole && !isUntyped) return this.#inObject(type, segment, progress);
    const field = isUntyped ? 'a field without a fixed class' : `a ${nameOfType(type)} field`;
    const reason = `leads into ${field}, which is bound as a whole.`;
    // A pattern that fits what `parse` is given is meant for it, however it has got here.
    if (type.kind === 'parsed' && this.resolve(type.from, progress).length > 0)
      return this.#refuse(reason, progress.isGuess);
    // `*.id` is about the fields that have an `id`, and only happens to reach this one.
    if (previous && isWild(previous) && !previous.bracketed) return [];
    const isGuess = progress.isGuess || (previous ? isWild(previous) : this.#use.isShared);
    return this.#refuse(reason, isGuess);
  }

  #refuse(reason: string, isGuess: boolean): [] {
    const message = `"${this.#pattern.text}" ${reason}`;
    if (!isGuess) throw new TypeError(message);
    this.warnings.push(message);
    return [];
  }

  #through(step: ResolvedPath[number], type: ValueType, next: Progress): ResolvedPath[] {
    return this.resolve(type, next).map((rest) => [step, ...rest]);
  }

  #inMembers(
    { members }: TypeOfKind<'anyOf'>,
    segment: Segment,
    progress: Progress,
  ): ResolvedPath[] {
    const has = (kind: ValueType['kind']): boolean => members.some((one) => one.kind === kind);
    const isKey = segment.bracketed && !/^(?:\*|\d+)$/.test(segment.text);
    const isEach = segment.bracketed && segment.text === '*' && has('list');
    const hasRest = progress.at + 1 < this.#pattern.segments.length;
    return members.flatMap((member) => {
      if (member.kind === 'list' && isKey && (has('map') || has('object') || has('oneOf')))
        return [];
      // A client could get around `authors[*].role` by sending one object in place of the list.
      const isElement = member.kind === 'object' || member.kind === 'oneOf';
      return this.#use.denies && isEach && hasRest && isElement
        ? this.resolve(member, { at: progress.at + 1, isGuess: true })
        : this.resolve(member, progress);
    });
  }

  #inList({ element }: TypeOfKind<'list'>, segment: Segment, progress: Progress): ResolvedPath[] {
    const { at, isGuess } = progress;
    const step = { kind: 'element', isNamed: false } as const;
    const isAny = segment.text === '*';
    if (isAny && (segment.bracketed || at + 1 === this.#pattern.segments.length)) {
      return this.#through(step, element, { at: at + 1, isGuess });
    }
    // `items.price` is short for `items[*].price`.
    const paths = segment.bracketed
      ? []
      : this.#through({ ...step, isNamed: true }, element, progress);
    if (paths.length > 0) return paths;
    // `items.*.price` is taken for `items[*].price`, but only where the list itself is named.
    const previous = this.#pattern.segments[at - 1];
    if (isAny && !(previous && isWild(previous))) {
      return this.#through(step, element, { at: at + 1, isGuess: true });
    }
    if (!segment.bracketed && !/^\d+$/.test(segment.text)) return [];
    // A client could move an element to another index, and so get around the rule.
    const reason = 'names one element of a list. Write [*] for all of them.';
    return this.#refuse(reason, isGuess || !segment.bracketed);
  }

  #inMap({ element }: TypeOfKind<'map'>, segment: Segment, progress: Progress): ResolvedPath[] {
    const { at, isGuess } = progress;
    const isAny = segment.text === '*';
    const classes = segment.bracketed ? [] : classesOf(element);
    const asKey = (): ResolvedPath[] => {
      if (isWild(segment) && !isAny) {
        if (classes.length > 0) return [];
        return this.#refuse('matches part of a key. A map key is given whole, or as *.', isGuess);
      }
      const name = isAny ? undefined : segment.text;
      return this.#through({ kind: 'entry', name, isNamed: !isAny }, element, {
        at: at + 1,
        isGuess,
      });
    };
    if (classes.length === 0) return asKey();
    // As with a list, `byId.role` is short for `byId[*].role`.
    const anyKey = { kind: 'entry', name: undefined, isNamed: false } as const;
    const asField = (): ResolvedPath[] => this.#through(anyKey, element, { at, isGuess: true });
    const startsWithField = at === 0 && this.#use.isShared;
    if (isAny && !startsWithField) {
      const keys = asKey();
      return keys.length > 0 ? keys : asField();
    }
    const fields = asField();
    if (this.#use.denies) return [...fields, ...asKey()];
    // If an allow-list took the name of a field for a key, a client could send anything under it.
    const namesField =
      fields.length > 0 ||
      (startsWithField && !isAny && !this.#use.takesRootKeys) ||
      classes.some((type) => modelOf(type).leftOut.has(segment.text));
    return namesField ? fields : asKey();
  }

  #inObject(type: ValueType, segment: Segment, { at, isGuess }: Progress): ResolvedPath[] {
    const { denies } = this.#use;
    // Where a name could also pass for a map's key, a wire name would not be reported as a mistake.
    const takesWireNames = this.#use.takesWireNames || isGuess;
    if (segment.bracketed && (!takesWireNames || isWild(segment))) return [];
    const fields = classesOf(type).flatMap((owner) =>
      allFieldsOf(owner, this.#use.view(owner, tagOf(type))),
    );
    const through = ({ property, type: inner }: FieldModel, next: Progress): ResolvedPath[] =>
      this.#through({ kind: 'field', name: property, isNamed: !isWild(segment) }, inner, next);
    const named = fields.filter(({ property }) => segment.matcher.test(property));
    const next = { at: at + 1, isGuess: isGuess || segment.bracketed };
    const paths = named.flatMap((field) => through(field, next));
    if (!takesWireNames || (!denies && (named.length > 0 || isWild(segment)))) return paths;
    for (const field of fields) {
      const length = named.includes(field) ? 0 : this.#segmentsNaming(field.wireName, at);
      if (length > 0) paths.push(...through(field, { at: at + length, isGuess: true }));
    }
    if (paths.length === 0 && named.length === 0) this.#noteLetterCase(fields, segment);
    return paths;
  }

  /** How many segments spell a wire name, which may hold dots or brackets. Zero if they do not. */
  #segmentsNaming(wireName: string, at: number): number {
    const { segments } = this.#pattern;
    if (segments[at]?.matcher.test(wireName)) return 1;
    const names = wireName.match(/[^.[\]]+/g) ?? [];
    return names.every((name, index) => segments[at + index]?.text === name) ? names.length : 0;
  }

  // Spring's deny-lists ignore letter case, so a ported one may rely on that.
  #noteLetterCase(fields: readonly FieldModel[], { text }: Segment): void {
    const alike = fields.find(({ property, wireName }) =>
      [property, wireName].some((name) => name.toLowerCase() === text.toLowerCase()),
    );
    if (alike) this.#refuse(`does not name ${alike.property}, since letter case counts.`, true);
  }
}
