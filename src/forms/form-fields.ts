import { getOrSet } from '../cache/get-or-set';
import { idOf } from '../cache/ids';
import { isReadAsSent } from '../model/external-fields';
import type { FieldModel } from '../model/field-model';
import { type FieldPosition, type FieldTable, Position, type Scope } from '../positions/position';
import { type Class, findDescriptor } from '../reflection/classes';
import {
  classesOf,
  hasFields,
  innermostTypes,
  isContainer,
  isSameType,
  sentTypeOf,
} from '../types/queries';
import { UNKNOWN } from '../types/unknown';
import { splitKey } from './form-tree';

/** What a binder's configuration says about reading flat keys. It must not change once it is used. */
export interface FormConfig extends Scope {
  readonly settings: {
    readonly emptyAsNull?: boolean;
    readonly limits: Readonly<
      Record<'depth' | 'errors' | 'bodyBytes' | 'formKeys' | 'files' | 'fileBytes', number>
    >;
  };
}

/** A field as flat keys name it. */
export interface FormField {
  readonly field: FieldModel;
  /** The field's name in the input. */
  readonly name: string;
  /** The steps of that name: `page.size` has two. */
  readonly steps: readonly string[];
  /** Where its value stands, with the type by which a form's keys are read there. */
  readonly position: Position;
  readonly table: FieldTable;
  /** Whether the field is bound, and its type says what to do with a file. */
  readonly isTyped: boolean;
}

/** Fields by the step of a key that can start their name: `page` and `page.size` for `page.size`. */
export type FieldsByStep = ReadonlyMap<string, readonly FormField[]>;

const roots = new WeakMap<FormConfig, Position>();
const fieldsByTable = new WeakMap<FieldTable, readonly FormField[]>();
const stepsByPosition = new WeakMap<Position, FieldsByStep>();
const stepsByTables = new WeakMap<object, Map<string, FieldsByStep>>();

/** The position of a whole form. A binder's inputs share it, and so all that lies beneath it. */
export function formRootOf(config: FormConfig): Position {
  return getOrSet(roots, config, () => Position.root({ ...config, type: sentTypeOf(config.type) }));
}

function formFieldOf(declared: FieldPosition, table: FieldTable): FormField {
  const { field } = declared;
  const { wireName: name, property } = field;
  const accessor = findDescriptor(table.owner, property);
  const isAsSent = field.closedBy !== undefined || isReadAsSent(table.owner, property);
  const type = isAsSent ? UNKNOWN : sentTypeOf(field.type);
  const filter = isAsSent && !declared.isBlocked ? undefined : declared.filter;
  const isOwnInput = !field.closedBy && (!accessor?.get || accessor.set !== undefined);
  return {
    field,
    name,
    steps: splitKey(name).filter(Boolean),
    position: type === field.type ? declared : declared.withType(type, filter),
    table,
    // Another library's field takes no file itself, but a DTO that it names may.
    isTyped: table.own.includes(declared) ? isOwnInput : field.explicitType,
  };
}

/** A class's fields, longest name first: `page.size` is taken before `page` gets the rest. */
export function formFieldsOf(position: Position, owner: Class): readonly FormField[] {
  const table = position.fieldsOf(owner);
  return getOrSet(fieldsByTable, table, () =>
    table.all.map((one) => formFieldOf(one, table)).sort((a, b) => b.name.length - a.name.length),
  );
}

/** Whether the objects in a field are checked as they were read, with the groups of their holder. */
function checksAsUsual({ field, table }: FormField): boolean {
  const { property, cascade, conversions, normalizers } = field;
  return (
    cascade &&
    conversions.length + normalizers.length === 0 &&
    !findDescriptor(table.owner, property)
  );
}

/** Whether two members of a union have the same field of objects, so that one stands for both. */
function areAlike(a: FormField, b: FormField): boolean {
  const { type, key } = a.position;
  return (
    a.name === b.name &&
    a.isTyped === b.isTyped &&
    innermostTypes(type).every(hasFields) &&
    isSameType(type, b.position.type) &&
    key === b.position.key &&
    [a, b].every(checksAsUsual)
  );
}

function groupBySteps(fields: readonly FormField[]): FieldsByStep {
  const byStep = new Map<string, FormField[]>();
  for (const field of fields) {
    for (const step of new Set([field.name, field.steps[0] ?? field.name])) {
      const known = getOrSet(byStep, step, () => []);
      if (!known.some((other) => areAlike(field, other))) known.push(field);
    }
  }
  return byStep;
}

/**
 * The fields of every class that the object at a position can have. Positions that are treated alike
 * give the same map, so a walk that notes it follows a union once, and not once for each member above.
 */
export function fieldsByStep(position: Position): FieldsByStep {
  return getOrSet(stepsByPosition, position, () => {
    const owners = hasFields(position.type) ? [...new Set(classesOf(position.type))] : [];
    const tables = owners.map((owner) => position.fieldsOf(owner));
    const known = getOrSet(stepsByTables, tables[0] ?? position, () => new Map());
    return getOrSet(known, tables.map(idOf).join(), () =>
      groupBySteps(owners.flatMap((owner) => formFieldsOf(position, owner))),
    );
  });
}

/** The position of input beneath another that nothing is declared for. */
export function untypedAt(position: Position): Position {
  return isContainer(position.type) ? untypedAt(position.element()) : position.element();
}

/** What joins the elements of the list here, if its field says so. */
export function separatorAt({ field, isElement }: Position): string | undefined {
  return isElement ? undefined : field?.separator;
}
