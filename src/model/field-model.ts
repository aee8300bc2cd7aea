import { type Class, isSubclass, parentOf } from '../reflection/classes';
import { formatOf, withFormat } from '../types/date-format';
import { listType } from '../types/list';
import { objectType } from '../types/object';
import { describeType, innermostType, nameOfType } from '../types/queries';
import { assertDistinctMembers } from '../types/shapes';
import { LOCAL_DATE } from '../types/single/local-date';
import { LOCAL_DATE_TIME } from '../types/single/local-date-time';
import { LOCAL_TIME } from '../types/single/local-time';
import { STRING } from '../types/single/string';
import { FILE } from '../types/single/uploaded-file';
import { UNKNOWN } from '../types/unknown';
import type { ValueType } from '../types/value-type';
import type { Constraint } from './constraint';
import { leavesOf } from './constraint-fit';
import {
  type AccessFlag,
  type Annotation,
  type Documentation,
  type GroupConversion,
  type Normalizer,
  ownDeclarations,
} from './declarations';
import { resolveType, SCALAR_CONSTRUCTORS } from './resolve-type';
import { verifyField } from './verify-field';

/** A constraint, with flags that say where in the class hierarchy it was declared. */
export interface DeclaredConstraint extends Constraint {
  /** Declared in or above the class that has the `@GroupSequence`. */
  readonly inSequence?: boolean;
  /** Copied by `partialOf`, `pickOf` or `omitOf` from their source class. */
  readonly fromSource?: boolean;
  /** Copied by `partialOf`, so it does not run on a field that was not sent. */
  readonly fromPartial?: boolean;
}

/** Everything that a class and its parents declare about one field. */
export interface FieldModel {
  readonly property: string;
  readonly wireName: string;
  /** Whether the wire name was given to `@Field`, which the option `naming` does not override. */
  readonly explicitName: boolean;
  readonly type: ValueType;
  /** Its position in the class, for reporting in source order. `Infinity` if it is undeclared. */
  readonly order: number;
  /** Whether the type was given to `@Field`, which an emitted type does not override. */
  readonly explicitType: boolean;
  /** `undefined` if nothing was said, which leaves it to the option `requiredByDefault`. */
  readonly required: boolean | undefined;
  readonly cascade: boolean;
  /** What a list's elements are joined with, in a form, a URL, a header or a cookie. */
  readonly separator: string | undefined;
  readonly readOnly: AccessFlag;
  readonly writeOnly: AccessFlag;
  /** Set by a view in which the field is not bound, or not written, and so has no rules. */
  readonly closedBy?: 'flag' | 'function';
  readonly nested: boolean;
  readonly conversions: readonly GroupConversion[];
  readonly constraints: readonly DeclaredConstraint[];
  /** `@Trim` and `@Normalize`, in source order, parents first. */
  readonly normalizers: readonly Normalizer[];
  readonly documentation?: Documentation;
  /** A getter without a setter: checked, never bound. */
  readonly computed: boolean;
  /** Copied by `partialOf`, so it may be left unsent. */
  readonly partial: boolean;
  /** Whether `null` means that the field was not sent, whatever its type. */
  readonly ignoresNull: boolean;
}

const NONE: readonly never[] = [];
const NO_DOCUMENTATION: Documentation = {};

/** A field about which nothing is declared yet. */
export function bareField(property: string): FieldModel {
  return {
    property,
    wireName: property,
    explicitName: false,
    type: UNKNOWN,
    order: Infinity,
    explicitType: false,
    required: undefined,
    cascade: true,
    separator: undefined,
    readOnly: undefined,
    writeOnly: undefined,
    nested: false,
    conversions: NONE,
    constraints: NONE,
    normalizers: NONE,
    documentation: NO_DOCUMENTATION,
    computed: false,
    partial: false,
    ignoresNull: false,
  };
}

/** Adds one class's decorators and emitted type to what its parents declare about a field. */
export function extendField(
  inherited: FieldModel,
  annotations: readonly Annotation[],
  emitted: unknown,
): FieldModel {
  if (annotations.filter(({ type }) => type).length > 1) {
    throw new TypeError('its type is given twice. Keep one @Field.');
  }
  if (
    annotations.some(({ nested }) => nested) &&
    annotations.some(({ cascade }) => cascade === false)
  ) {
    throw new TypeError('@Valid and cascade: false contradict each other. Keep one.');
  }
  const field = { ...inherited, type: withEmittedType(inherited, emitted) };
  for (const annotation of annotations) {
    const { type, documentation, conversions, constraints, normalizers } = annotation;
    if (type) field.type = resolveType(type.given);
    field.explicitType ||= type !== undefined;
    field.wireName = annotation.name ?? field.wireName;
    field.explicitName ||= annotation.name !== undefined;
    field.readOnly = annotation.readOnly ?? field.readOnly;
    field.writeOnly = annotation.writeOnly ?? field.writeOnly;
    field.required = annotation.required ?? field.required;
    field.cascade = annotation.cascade ?? annotation.nested ?? field.cascade;
    field.separator = annotation.separator ?? field.separator;
    field.nested = annotation.nested ?? field.nested;
    if (documentation) field.documentation = { ...field.documentation, ...documentation };
    if (conversions) field.conversions = [...field.conversions, ...conversions];
    if (constraints) field.constraints = [...field.constraints, ...constraints];
    if (normalizers) field.normalizers = [...field.normalizers, ...normalizers];
  }
  if (field.type.kind === 'unknown') field.type = impliedType(field);
  if (inherited.type !== UNKNOWN || annotations.some(({ format }) => format))
    field.type = formattedType(field.type, annotations, inherited);
  verifyField(field);
  return field;
}

/** Whether a class or one of its parents has a decorator of this library. */
export function isDecorated(type: Class | undefined): boolean {
  return type !== undefined && (ownDeclarations(type) !== undefined || isDecorated(parentOf(type)));
}

function withEmittedType({ type, explicitType }: FieldModel, emitted: unknown): ValueType {
  const isDto = typeof emitted === 'function' && isDecorated(emitted as Class);
  if (isDto && type.kind === 'object' && isSubclass(emitted as Class, type.class)) {
    return { ...type, class: emitted as Class };
  }
  if (explicitType) return type;
  if (isDto) return objectType(emitted as Class);
  if (emitted === Array) return listType(UNKNOWN);
  return SCALAR_CONSTRUCTORS.get(emitted) ?? type;
}

/** The type with the field's `@DateTimeFormat`, which a subclass keeps unless it gives its own. */
function formattedType(
  type: ValueType,
  annotations: readonly Annotation[],
  inherited: FieldModel,
): ValueType {
  const formats = annotations.flatMap(({ format }) => format ?? []);
  if (formats.length > 1) throw new TypeError('it has two formats. Keep one @DateTimeFormat.');
  const format = formats[0] ?? formatOf(inherited.type);
  const inner = innermostType(type);
  const formatted = withFormat(type, format);
  assertDistinctMembers(formatted);
  if (format && formatOf(formatted) !== format) {
    const fitting = format.kinds.map((kind) => nameOfType(typeOfValueKind(kind)));
    throw new TypeError(
      `@DateTimeFormat(${JSON.stringify(format.pattern)}) spells a ${fitting.join(' or a ')}, ` +
        `but the type is ${describeType(inner) ?? 'unknown'}. Change the type in @Field or the pattern.`,
    );
  }
  return formatted;
}

/** The type of an untyped field, if one of its decorators takes only one kind of scalar. */
function impliedType({ constraints, normalizers }: FieldModel): ValueType {
  if (normalizers.some(({ forStrings }) => forStrings)) return STRING;
  const direct = constraints.filter(({ scope }) => scope.length === 0).flatMap(leavesOf);
  const kind = direct.find(({ definition }) => definition.types?.length === 1)?.definition
    .types?.[0];
  return typeOfValueKind(kind);
}

function typeOfValueKind(kind: string | undefined): ValueType {
  const types = [...SCALAR_CONSTRUCTORS.values(), LOCAL_DATE, LOCAL_DATE_TIME, LOCAL_TIME, FILE];
  return types.find((type) => type.kind === kind) ?? UNKNOWN;
}
