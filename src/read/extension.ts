import type { CheckPlanner } from '../check/check-planner';
import type { Check } from '../check/object-check';
import type { JsonSchema } from '../model/constraint';
import type { FieldModel } from '../model/field-model';
import type { FieldTable } from '../positions/position';
import type { Class } from '../reflection/classes';
import type { GroupOrder, GroupSet } from '../rules/group-order';
import type { ValueType } from '../types/value-type';
import type { ReadPlanner } from './read-planner';
import type { ReadMethods } from './reader';

/** An external field that a schema is written for. */
export interface SchemaRequest {
  readonly owner: Class;
  readonly field: FieldModel;
  readonly groups: GroupSet;
  /** Writes the schema of the field's type. */
  readonly typeSchema: () => JsonSchema;
  /** Whether the source and the field lists let `null` through. */
  readonly hasNull: boolean;
  /** Whether the bound value is described, as opposed to the input. */
  readonly isOutput: boolean;
}

/** A field of a response. */
export interface WrittenField extends FieldModel {
  /** Gives what is written in place of the value that `row` has, which may be missing. */
  readonly convert?: (value: unknown, row: object) => unknown;
}

/** The hooks by which classes that are declared elsewhere are read, checked, described and written. */
export interface Extension {
  /** @internal Whether it has a part in the class. */
  handles(type: Class): boolean;
  /** @internal Wraps the readers of a class that it handles. `own` reads the fields declared here. */
  reader(table: FieldTable, own: ReadMethods, planner: ReadPlanner): ReadMethods;
  /** @internal The check of all that the type's own check leaves out. */
  check(type: ValueType, order: GroupOrder, planner: CheckPlanner): Check;
  /** @internal The schema of an external field, or `undefined` if it takes no input. */
  describe(request: SchemaRequest): { schema: JsonSchema; isRequired: boolean } | undefined;
  /** @internal The response fields of a class that it handles. `own` are those declared here. */
  writtenFields(type: Class, own: readonly FieldModel[]): WrittenField[];
}
