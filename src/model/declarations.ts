import 'reflect-metadata';
import type { Class } from '../reflection/classes';
import type { DateFormat } from '../types/value-type';
import type { Constraint } from './constraint';
import type { ValidationContext } from './context';
import type { Group } from './groups';
import { markDeclared, warnOfOtherCopy } from './other-copies';

// Standard decorators get `context.metadata` only where this symbol exists.
(Symbol as { metadata?: symbol }).metadata ??= Symbol.for('Symbol.metadata');

/** Validate a nested object for the group `to` where the group `from` was asked for. */
export interface GroupConversion {
  readonly from: Group;
  readonly to: Group;
}

/** Changes a field's converted value before its constraints run. */
export interface Normalizer {
  /** The decorator's name, for messages. */
  readonly name: string;
  readonly normalize: (value: never) => unknown;
  /** Whether it is applied to strings only: the field's value, or each one in its list or map. */
  readonly forStrings: boolean;
}

/** Decides for one request or response whether a field is closed. Only `false` opens it. */
export type AccessFunction = (context: ValidationContext) => boolean | null | undefined;

/** The value of the option `readOnly` or `writeOnly`. */
export type AccessFlag = boolean | AccessFunction | undefined;

/** What `@Schema` says about a field or a class. */
export interface Documentation {
  readonly description?: string;
  /** Values as a client would send them. */
  readonly examples?: readonly unknown[];
  readonly deprecated?: boolean;
}

/** What one decorator says about a class, a member or a parameter. */
export interface Annotation {
  readonly decorator: string;
  readonly constraints?: readonly Constraint[];
  readonly normalizers?: readonly Normalizer[];
  /** Wrapped, to tell `@Field(undefined)`, a sign of a circular import, from `@Field()`. */
  readonly type?: { readonly given: unknown };
  readonly format?: DateFormat;
  readonly name?: string | undefined;
  readonly required?: boolean | undefined;
  readonly cascade?: boolean | undefined;
  readonly separator?: string | undefined;
  readonly readOnly?: AccessFlag;
  readonly writeOnly?: AccessFlag;
  readonly conversions?: readonly GroupConversion[];
  readonly documentation?: Documentation;
  /** The name of a class in JSON Schema and OpenAPI. */
  readonly schemaName?: string;
  readonly ignored?: boolean;
  /** Set by `@Valid`. Set-up throws if the type cannot hold a nested object. */
  readonly nested?: boolean;
  readonly sequence?: readonly Group[];
}

/** The decorators on a field, a getter or a method, in source order. */
export interface MemberDeclaration {
  readonly isMethod: boolean;
  readonly annotations: Annotation[];
  parameters: ReadonlyMap<number, Annotation[]>;
  /** Whether `@Validated` wraps this method, so that its constraints are checked. */
  validated: boolean;
}

/** What one class declares itself, without its parents. */
export interface ClassDeclarations {
  readonly annotations: Annotation[];
  readonly members: Map<string, MemberDeclaration>;
  /** The `@InitBinder` methods, each with the classes it is for, or none for all. */
  readonly initBinders: Map<string, readonly Class[]>;
}

const store = new WeakMap<object, ClassDeclarations>();

/** The classes whose model has been built. A decorator applied to one later would have no effect. */
export const planned: WeakSet<Class> = new WeakSet();

/** The names of the classes that have legacy decorators, for a warning that has only a name to go by. */
export const declaredNames: Set<string> = new Set();

/** The declarations kept for a constructor (legacy form) or a metadata object (standard form). */
export function declarationsFor(owner: object): ClassDeclarations {
  let declarations = store.get(owner);
  if (!declarations) {
    declarations = { annotations: [], members: new Map(), initBinders: new Map() };
    store.set(owner, declarations);
    markDeclared(owner);
    if (typeof owner === 'function') declaredNames.add(owner.name);
  }
  return declarations;
}

/** A class's own declarations, in whichever decorator form they were made. */
export function ownDeclarations(type: Class): ClassDeclarations | undefined {
  const metadata = Object.hasOwn(type, Symbol.metadata) ? type[Symbol.metadata] : undefined;
  warnOfOtherCopy(type, metadata);
  return (metadata ? store.get(metadata) : undefined) ?? store.get(type);
}

/** A class's own `@Schema`. A subclass has other fields, so it does not inherit its parent's. */
export function documentationOf(type: Class): Documentation {
  const annotations = ownDeclarations(type)?.annotations ?? [];
  return annotations.reduce((all, { documentation }) => ({ ...all, ...documentation }), {});
}

/** The name that a class's own `@Schema` gives it. */
export function schemaNameOf(type: Class): string | undefined {
  return ownDeclarations(type)?.annotations.findLast(({ schemaName }) => schemaName)?.schemaName;
}

const NO_PARAMETERS: MemberDeclaration['parameters'] = new Map();

/** The declaration of a member, made on first use. */
export function memberOf(
  declarations: ClassDeclarations,
  name: string,
  isMethod: boolean,
): MemberDeclaration {
  let member = declarations.members.get(name);
  if (!member) {
    member = { isMethod, annotations: [], parameters: NO_PARAMETERS, validated: false };
    declarations.members.set(name, member);
  }
  return member;
}

/** Adds what a decorator says about a parameter. Decorators are applied from the last one up. */
export function annotateParameter(member: MemberDeclaration, index: number, add: Annotation): void {
  const annotations = [add, ...(member.parameters.get(index) ?? [])];
  member.parameters = new Map(member.parameters).set(index, annotations);
}

/** What the compiler emitted about a member, such as `design:type`. */
export function emittedMetadata(key: string, type: Class, member: string): unknown {
  return Reflect.getOwnMetadata(key, type.prototype as object, member);
}

/** The key of a decorator's annotation. A WeakMap with so many short-lived keys would slow set-up. */
export const ANNOTATION: unique symbol = Symbol('annotation');

/** What a decorator of this library says, such as the result of `NotNull()`. Other values say nothing. */
export function findAnnotation(value: unknown): Annotation | undefined {
  return typeof value === 'function'
    ? (value as { [ANNOTATION]?: Annotation })[ANNOTATION]
    : undefined;
}
