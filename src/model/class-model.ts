import { explainAt } from '../diagnostics/declaration-errors';
import { type Class, findDescriptor, parentOf } from '../reflection/classes';
import { objectType } from '../types/object';
import { verifyFit } from './constraint-fit';
import {
  type ClassDeclarations,
  emittedMetadata,
  type MemberDeclaration,
  ownDeclarations,
  planned,
} from './declarations';
import { externalFieldsOf } from './external-fields';
import {
  bareField,
  type DeclaredConstraint,
  extendField,
  type FieldModel,
  isDecorated,
} from './field-model';
import type { Group } from './groups';
import { markDeclared } from './other-copies';
import type { RuleHooks } from './rule-hooks';

/** Everything that a class and its parents declare, merged. */
export interface ClassModel {
  /** By property name: fields in source order, parents first, and then getters. */
  readonly fields: ReadonlyMap<string, FieldModel>;
  readonly constraints: readonly DeclaredConstraint[];
  readonly ignored: ReadonlySet<string>;
  /** The groups of `@GroupSequence`, which are checked in order in place of `Default`. */
  readonly sequence?: readonly Group[] | undefined;
  /** For a class made by `partialOf`, `pickOf`, `omitOf` or `intersectionOf`: what it was made from. */
  readonly source?: Class;
  /** The second class of an `intersectionOf`. */
  readonly secondSource?: Class | undefined;
  /** The fields of the source class that this one does not have. */
  readonly leftOut: ReadonlySet<string>;
  /** Whether instances hold only the keys that were sent. */
  readonly partial: boolean;
  readonly hooks?: RuleHooks;
}

const EMPTY: ClassModel = {
  fields: new Map(),
  constraints: [],
  ignored: new Set(),
  leftOut: new Set(),
  partial: false,
};

const models = new WeakMap<Class, ClassModel>();
const builders = new WeakMap<Class, () => ClassModel>();

/** Gives a class a model that does not come from decorators. It is built on first use. */
export function defineModel(type: Class, build: () => ClassModel): void {
  builders.set(type, build);
  markDeclared(type);
}

/** Makes a class with just these fields, so that a method's arguments can be checked like a DTO. */
export function classWithFields(name: string, fields: readonly FieldModel[]): Class {
  const type = Object.defineProperty(class {}, 'name', { value: name });
  models.set(type, { ...EMPTY, fields: inOrder(fields) });
  return type;
}

/** The fields by property name, each numbered by its position. */
export function inOrder(fields: readonly FieldModel[]): Map<string, FieldModel> {
  return new Map(fields.map((field, order) => [field.property, { ...field, order }]));
}

/** The model of a class. Throws for a mistake in its declarations. */
export function modelOf(type: Class): ClassModel {
  let model = models.get(type);
  if (!model) {
    model = builders.get(type)?.() ?? buildModel(type);
    models.set(type, model);
  }
  return model;
}

function buildModel(type: Class): ClassModel {
  planned.add(type);
  const parent = parentOf(type);
  const inherited = parent ? modelOf(parent) : EMPTY;
  const own = ownDeclarations(type);
  if (!own) return inherited;

  const constraints = own.annotations.flatMap((annotation) => annotation.constraints ?? []);
  for (const constraint of constraints) {
    explainAt(type.name, () => verifyFit(constraint, objectType(type)));
  }
  const model = {
    ...inherited,
    ...withMembers(type, inherited, own),
    constraints: [...inherited.constraints, ...constraints],
  };
  const sequence = own.annotations.find((annotation) => annotation.sequence)?.sequence;
  return sequence ? { ...flagConstraints(model, { inSequence: true }), sequence } : model;
}

function withMembers(
  type: Class,
  inherited: ClassModel,
  own: ClassDeclarations,
): Pick<ClassModel, 'fields' | 'ignored' | 'leftOut'> {
  const fields = new Map(inherited.fields);
  const ignored = new Set(inherited.ignored);
  const leftOut = new Set(inherited.leftOut);
  for (const [property, member] of own.members) {
    explainAt(`${type.name}.${property}`, () => {
      if (member.isMethod) return verifyMethod(member);
      if (member.annotations.some((annotation) => annotation.ignored)) {
        if (member.annotations.length > 1 || fields.has(property)) {
          throw new TypeError('@Ignore would switch off its rules. Remove them, or use omitOf.');
        }
        ignored.add(property);
        return;
      }
      const accessor = findDescriptor(type, property);
      const computed = accessor?.get !== undefined && accessor.set === undefined;
      const before = { ...(fields.get(property) ?? bareField(property)), computed };
      const emitted = emittedMetadata('design:type', type, property);
      fields.set(property, extendField(before, member.annotations, emitted));
      leftOut.delete(property);
    });
  }
  // Standard decorators are applied to getters before fields, and legacy ones in source order.
  // Putting getters last gives errors the same order in both forms.
  const isAccessor = ({ property }: FieldModel): number =>
    Number(findDescriptor(type, property)?.get !== undefined);
  const ordered = [...fields.values()].sort((a, b) => isAccessor(a) - isAccessor(b));
  return { fields: inOrder(ordered), ignored, leftOut };
}

function verifyMethod(member: MemberDeclaration): void {
  if (member.validated || member.annotations.length === 0) return;
  throw new TypeError('nothing checks this method. Make it a getter, or add @Validated().');
}

/** The model with each of its fields changed. */
export function mapFields(
  model: ClassModel,
  change: (field: FieldModel) => FieldModel,
): ClassModel {
  const fields = [...model.fields].map(([property, field]) => [property, change(field)] as const);
  return { ...model, fields: new Map(fields) };
}

/** A copy of the model with the given flags set on every constraint in it. */
export function flagConstraints(model: ClassModel, flags: Partial<DeclaredConstraint>): ClassModel {
  const flag = (constraints: readonly DeclaredConstraint[]): DeclaredConstraint[] =>
    constraints.map((constraint) => ({ ...constraint, ...flags }));
  const flagged = mapFields(model, (field) => ({ ...field, constraints: flag(field.constraints) }));
  return { ...flagged, constraints: flag(model.constraints) };
}

/** Whether a DTO class lacks a property. An undecorated class may have any. */
export function lacksProperty(type: Class, property: string, instance?: unknown): boolean {
  const { fields, ignored, leftOut } = modelOf(type);
  if (fields.has(property) || ignored.has(property)) return false;
  if (leftOut.has(property)) return true;
  const holder = instance instanceof type ? instance : (type.prototype as object);
  return fields.size > 0 && (!(property in holder) || property in Object.prototype);
}

/** The fields that a path may name: those of the class's model, and those of an extension. */
export function allFieldsOf(type: Class, model: ClassModel = modelOf(type)): FieldModel[] {
  return [...model.fields.values(), ...externalFieldsOf(type)];
}

/** Whether the class is a DTO, by this library's decorators or by an extension. */
export function isDtoClass(type: Class): boolean {
  return isDecorated(type) || externalFieldsOf(type).length > 0;
}
