import { warnOnce } from '../diagnostics/warnings';
import {
  annotateParameter,
  ANNOTATION,
  type Annotation,
  type ClassDeclarations,
  declarationsFor,
  findAnnotation,
  type MemberDeclaration,
  memberOf,
  planned,
} from '../model/declarations';
import type { Class } from '../reflection/classes';
import { getOwn } from '../reflection/properties';
import { assertNotRest } from './rest-parameter';

/** Where a decorator was applied, whichever form it was applied in. */
export interface Site {
  readonly kind: 'class' | 'field' | 'method' | 'parameter';
  readonly declarations: ClassDeclarations;
  /** The member's name; empty for a class. */
  readonly name: string;
  /** The name to show in messages, such as `Order.lines`. */
  readonly label: string;
  readonly index?: number;
}

/** Whether these are the arguments of a decorator call in the standard form. */
export function isStandardCall(args: readonly unknown[]): boolean {
  const context = args[1];
  return typeof context === 'object' && context !== null && 'addInitializer' in context;
}

/** Reads the arguments of a decorator call. */
export function siteOf(decorator: string, args: readonly unknown[]): Site {
  return isStandardCall(args)
    ? standardSite(decorator, args[1] as DecoratorContext)
    : legacySite(decorator, args);
}

function standardSite(decorator: string, context: DecoratorContext): Site {
  const label = String(context.name);
  const metadata = context.metadata as object | undefined;
  if (!metadata) {
    throw new TypeError(`@${decorator} on ${label} needs decorator metadata: TypeScript 5.2+.`);
  }
  const declarations = declarationsFor(metadata);
  if (context.kind === 'class') return { kind: 'class', declarations, name: '', label };
  if (context.static || context.private || typeof context.name !== 'string') {
    throw unreachableMember(decorator, label);
  }
  const kind = context.kind === 'method' ? 'method' : 'field';
  return { kind, declarations, name: context.name, label };
}

function legacySite(decorator: string, [target, key, detail]: readonly unknown[]): Site {
  const type = (typeof target === 'function' ? target : (target as object).constructor) as Class;
  if (planned.has(type)) {
    throw new TypeError(
      `@${decorator} comes too late: ${type.name} is already in use. ` +
        'Set up its routes and binders after the class, not in a static field.',
    );
  }
  const declarations = declarationsFor(type);
  if (key === undefined && detail === undefined) {
    return { kind: 'class', declarations, name: '', label: type.name };
  }
  const label = `${type.name}.${String((key as string | symbol | undefined) ?? 'constructor')}`;
  if (typeof target === 'function' || typeof key !== 'string') {
    throw unreachableMember(decorator, label);
  }
  if (typeof detail === 'number') {
    assertNotRest(label, getOwn(target, key), detail);
    return { kind: 'parameter', declarations, name: key, label, index: detail };
  }
  const isMethod = typeof (detail as PropertyDescriptor | undefined)?.value === 'function';
  return { kind: isMethod ? 'method' : 'field', declarations, name: key, label };
}

function unreachableMember(decorator: string, label: string): TypeError {
  return new TypeError(
    `@${decorator} cannot be used on ${label}. Declare an instance member with a plain name: ` +
      'not a static or #private one, a symbol or a constructor parameter.',
  );
}

/** Throws when a decorator factory is itself applied as the decorator, which would do nothing. */
export function assertCalled(decorator: string, args: readonly unknown[]): void {
  const [target, key] = args;
  const isPrototype =
    typeof target === 'object' && target !== null && Object.hasOwn(target, 'constructor');
  if (isStandardCall(args) || (isPrototype && typeof key === 'string')) {
    const { label } = siteOf(decorator, args);
    throw new TypeError(`@${decorator} on ${label} lacks its parentheses: write @${decorator}().`);
  }
}

/** The annotation of a decorator that is passed as an argument, as in `Each(NotBlank())`. */
export function annotationOf(owner: string, decorator: unknown): Annotation {
  const annotation = findAnnotation(decorator);
  if (annotation) return annotation;
  throw new TypeError(
    `${owner} takes decorators that have been called, such as NotNull(), and none of another library.`,
  );
}

/** Makes a decorator that records `annotation` on the kinds of site that it is `allowed` on. */
export function createDecorator(annotation: Annotation, allowed: readonly Site['kind'][]): unknown {
  const decorator = (...args: unknown[]): void => {
    const site = siteOf(annotation.decorator, args);
    if (!allowed.includes(site.kind)) {
      throw new TypeError(
        `@${annotation.decorator} cannot be used on the ${site.kind} ${site.label}, ` +
          `only on a ${allowed.join(' or ')}.`,
      );
    }
    annotate(site, annotation);
  };
  decorator[ANNOTATION] = annotation;
  return decorator;
}

function annotate(site: Site, annotation: Annotation): void {
  if (site.kind === 'class') {
    site.declarations.annotations.unshift(annotation);
    return;
  }
  const member = memberOf(site.declarations, site.name, site.kind !== 'field');
  if (site.index === undefined) member.annotations.unshift(annotation);
  else annotateParameter(member, site.index, annotation);
  if (member.isMethod) warnUnlessValidated(member, site.label);
}

function warnUnlessValidated(member: MemberDeclaration, label: string): void {
  // `@Validated` may be applied after this decorator, so wait until the class is complete.
  void Promise.resolve().then(() => {
    if (member.validated) return;
    warnOnce(member, `The method ${label} has constraints that nothing checks. Add @Validated().`);
  });
}
