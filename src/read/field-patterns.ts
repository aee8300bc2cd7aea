import { modelOf } from '../declare/class-model';
import { classesOf, type ValueType } from '../declare/value-type';

interface Segment {
  readonly text: string;
  readonly bracketed: boolean;
  readonly matcher: RegExp;
}

/** A property path that may hold `*`, such as `items[*].price`. */
export interface FieldPattern {
  readonly text: string;
  readonly segments: readonly Segment[];
}

const SYNTAX = /^(?:[^.[\]]+|\[[^[\]]*\])(?:\.[^.[\]]+|\[[^[\]]*\])*$/;

/** Parses a pattern, or throws. */
export function parsePattern(text: string): FieldPattern {
  if (typeof text !== 'string' || !SYNTAX.test(text)) {
    throw new TypeError(`"${String(text)}" is not a field path, such as items[*].price.`);
  }
  const segments = [...text.matchAll(/\[([^\]]*)\]|[^.[\]]+/g)].map(([whole, key]): Segment => {
    const name = key === '' ? '*' : (key ?? whole);
    const source = name.split('*').map((part) => part.replace(/[^\w\s]/g, '\\$&'));
    return {
      text: name,
      bracketed: key !== undefined,
      matcher: new RegExp(`^${source.join('.*')}$`, 's'),
    };
  });
  return { text, segments };
}

/** One step into a value: a field, any element of a list, or a map's key (`undefined`: any other). */
export type PatternStep =
  | { readonly kind: 'field'; readonly name: string }
  | { readonly kind: 'element' }
  | { readonly kind: 'entry'; readonly name: string | undefined };

/** How many of a pattern's segments are used up after a step, or `undefined` if it leads elsewhere. */
export function advance(pattern: FieldPattern, at: number, step: PatternStep): number | undefined {
  const segment = pattern.segments[at];
  if (!segment) return undefined;
  if (step.kind === 'field') {
    return !segment.bracketed && segment.matcher.test(step.name) ? at + 1 : undefined;
  }
  if (step.kind === 'entry') {
    if (segment.text !== '*' && segment.text.includes('*')) {
      throw new TypeError(`"${pattern.text}": a map key is given whole, or as *.`);
    }
    return segment.text === '*' || segment.text === step.name ? at + 1 : undefined;
  }
  // `items.price` is short for `items[*].price`.
  if (!segment.bracketed) return segment.text === '*' && !pattern.segments[at + 1] ? at + 1 : at;
  if (segment.text === '*') return at + 1;
  // A client could move an element to another index, and so get around the rule.
  throw new TypeError(`"${pattern.text}" names one element of a list. Write [*] for all of them.`);
}

/** Whether the rest of a pattern, from segment `at`, names a field of the type. */
export function fits(pattern: FieldPattern, type: ValueType, at = 0): boolean {
  const segment = pattern.segments[at];
  if (!segment) return true;
  const continues = (step: PatternStep, inner: ValueType): boolean => {
    const next = advance(pattern, at, step);
    return next !== undefined && fits(pattern, inner, next);
  };
  if (type.kind === 'list') return continues({ kind: 'element' }, type.element);
  if (type.kind === 'map') return continues({ kind: 'entry', name: segment.text }, type.element);
  if (type.kind === 'json' && !pattern.segments[at - 1]?.text.includes('*')) {
    throw new TypeError(`"${pattern.text}" leads into a Json field, which is bound as a whole.`);
  }
  return classesOf(type).some((owner) =>
    [...modelOf(owner).fields.values()].some((field) =>
      continues({ kind: 'field', name: field.property }, field.type),
    ),
  );
}
