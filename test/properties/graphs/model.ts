// The tests' own description of a class graph. No expectation is taken from the library's model.

import type { Group } from 'express-databinder';

export type Instance = Record<string, unknown>;

export interface Rule {
  readonly name: string;
  readonly decorators: (options: { groups?: Group[] }) => readonly unknown[];
  /** Is only asked about a value that is there. */
  readonly holds: (value: NonNullable<unknown>) => boolean;
  /** Is about each element of a list or a map, and not about the whole. */
  readonly isForEach?: boolean;
  /** Is in the group `Strict`, and not in `Default`. */
  readonly isStrict?: boolean;
  readonly isAsync?: boolean;
}

export interface Normalizer {
  readonly name: string;
  readonly normalize: (value: never) => unknown;
}

/** `Strict` extends `Default`, and the sequence has one after the other. */
export type GroupName = 'Default' | 'Strict' | 'sequence';

export type ClassRule = 'class rule' | 'async class rule' | 'class sequence';

export interface Scalar {
  readonly name: string;
  readonly type: unknown;
  readonly format?: string;
  readonly isValue: (value: unknown) => boolean;
  /** What a client may send. Each passes every rule. */
  readonly good: readonly unknown[];
  /** Of the right type, but against a rule. */
  readonly bad: readonly unknown[];
  /** The value of defaults and stored objects. It passes every rule, and no input binds to it. */
  readonly own: () => unknown;
  /** What an old row may hold: it has the right type, but breaks a rule. No input binds to it. */
  readonly outdated?: unknown;
  readonly rules: readonly Rule[];
}

export type Shape = { readonly nullable?: boolean } & (
  | { readonly kind: 'scalar'; readonly scalar: Scalar }
  | { readonly kind: 'list' | 'map'; readonly element: Shape }
  | { readonly kind: 'object'; readonly model: Model }
  | { readonly kind: 'anyOf'; readonly options: readonly Shape[] }
  | { readonly kind: 'oneOf'; readonly members: readonly Member[] }
  | { readonly kind: 'recursion'; readonly target: () => Shape }
);

export interface Member {
  readonly tag: string | boolean;
  readonly model: Model;
}

/** The name of the tag of every `oneOf`. */
export const TAG = 'kind';

/** The constant `true`, or a function that closes the field or leaves it open. */
export type OneWay = 'flag' | 'closed' | 'open';

export const closes = (oneWay: OneWay | undefined) => oneWay === 'flag' || oneWay === 'closed';

export interface FieldSpec {
  readonly property: string;
  readonly wireName: string;
  /** Whether the wire name is not declared, but comes from the option `naming`. */
  readonly usesNaming?: boolean;
  readonly readOnly?: OneWay | undefined;
  readonly writeOnly?: OneWay | undefined;
  readonly shape: Shape;
  /** A strict accessor throws when it is read before it is set, and when it is set to `REFUSED`. */
  readonly access: 'plain' | 'accessor' | 'strict accessor' | 'setter only';
  readonly rules: readonly Rule[];
  readonly presence?: 'required' | 'NotNull' | undefined;
  readonly default?: 'own' | 'shared' | undefined;
  readonly partial?: boolean;
  readonly normalizer?: Normalizer | undefined;
  /** What `convertGroup` turns `Default` into. */
  readonly conversion?: Exclude<GroupName, 'Default'> | undefined;
  /** The field's part in an input that grows: see growing-input.ts. */
  readonly grows?: 'depth' | 'width';
}

/** A rule across two fields: a getter that says `first <= second`, or `@FieldsMatch`. */
export interface PairRule {
  readonly kind: 'getter' | 'FieldsMatch';
  readonly first: string;
  readonly second: string;
}

export interface Model {
  readonly type: new () => Instance;
  /** How the class was made, and how those were made that it comes from. */
  readonly origins: readonly string[];
  /** With the inherited ones. */
  readonly fields: readonly FieldSpec[];
  readonly pairs: readonly PairRule[];
  readonly classRules: readonly ClassRule[];
  /** The fields of a source class that this one lacks. */
  readonly leftOut: readonly FieldSpec[];
}

function modelsOf(shape: Shape): Model[] {
  if (shape.kind === 'object') return [shape.model];
  return shape.kind === 'oneOf' ? shape.members.map(({ model }) => model) : [];
}

export const isRecord = (value: unknown): value is Instance =>
  typeof value === 'object' && value !== null && !Array.isArray(value) && !(value instanceof Date);

/** The shape that a recursion leads back to. Any other shape is given back. */
export const resolved = (shape: Shape): Shape =>
  shape.kind === 'recursion' ? { ...shape.target(), nullable: shape.nullable } : shape;

/** A shape and those of its elements and options, without entering a class. */
export function partsOf(shape: Shape): Shape[] {
  if (shape.kind === 'anyOf') return [shape, ...shape.options.flatMap(partsOf)];
  return 'element' in shape ? [shape, ...partsOf(shape.element)] : [shape];
}

export const isRecursive = (shape: Shape) =>
  partsOf(shape).some(({ kind }) => kind === 'recursion');

export const takesFiles = (shape: Shape) =>
  partsOf(shape).some((part) => part.kind === 'scalar' && part.scalar.name === 'file');

/** The class of an object or a `oneOf` that a value claims to have. */
export function modelFor(shape: Shape, value: Instance): Model | undefined {
  if (shape.kind !== 'oneOf') return modelsOf(shape)[0];
  const sent = value[TAG];
  return shape.members.find(({ tag }) => sent === tag || sent === `${tag}`)?.model;
}

/** The option of an `anyOf` that has the value's shape. Any other shape is only resolved. */
export function optionFor(shape: Shape, value: unknown): Shape {
  if (shape.kind !== 'anyOf' || value === undefined || value === null) return resolved(shape);
  const kinds = Array.isArray(value)
    ? ['list']
    : isRecord(value)
      ? ['object', 'map', 'oneOf']
      : ['scalar'];
  return shape.options.map(resolved).find(({ kind }) => kinds.includes(kind)) ?? shape;
}

/** The classes of a graph, at any depth. */
export function allModelsOf(shape: Shape): Model[] {
  return partsOf(shape)
    .flatMap(modelsOf)
    .flatMap((model) => [model, ...model.fields.flatMap((field) => allModelsOf(field.shape))]);
}

export const allFieldsOf = (shape: Shape) => allModelsOf(shape).flatMap(({ fields }) => fields);

export const hasAsyncRules = (shape: Shape) =>
  allModelsOf(shape).some(({ classRules }) => classRules.includes('async class rule')) ||
  allFieldsOf(shape).some(({ rules }) => rules.some(({ isAsync }) => isAsync));
