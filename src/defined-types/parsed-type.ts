import { explainAt } from '../diagnostics/declaration-errors';
import type { Position } from '../positions/position';
import {
  bindingError,
  declaredMismatchOf,
  mismatchFor,
  reportAt,
  WRONG_FORMAT,
} from '../read/binding-errors';
import type { ReadPlanner } from '../read/read-planner';
import { isValue, type Read, type ReadMethods } from '../read/reader';
import { isThenable, markHandled } from '../reflection/promises';
import { Unbound } from '../run/unbound';
import { tryParse } from '../types/parsed-values';
import { nameOfType } from '../types/queries';
import { shapesOf } from '../types/shapes';
import type { TypeDef } from '../types/type-def';
import type { ParsedType, TypeOfKind, ValueType } from '../types/value-type';
import { checkOfParts } from './type-rules';

function parsedReader(
  position: Position & { type: TypeOfKind<'parsed'> },
  planner: ReadPlanner,
): ReadMethods {
  const { type } = position;
  const where = position.label || `${nameOfType(type)}`;
  const inner = planner.withTypeRules(
    planner.presentReaderAt(position.withType(type.from, undefined)),
  );
  const checkParts = explainAt(where, () => checkOfParts(type.from, planner.settings.checks));
  const refusal = declaredMismatchOf(type) ?? WRONG_FORMAT;
  const read: Read = (input, run, depth) => {
    const { failures } = run;
    const value = inner.read(input, run, depth);
    if (value === undefined || value === Unbound.NULL) return value;
    if (isValue(value)) checkParts(value, run, depth, false);
    if (run.failures > failures || !isValue(value)) {
      // Later rules must not take it for a value that was never sent.
      run.errors.addUnlisted(bindingError(run, run.cursor.pathAt(depth), refusal, input));
      return Unbound.FAILED;
    }
    const parsed = tryParse(type, value);
    if (isThenable(parsed)) {
      void markHandled(parsed);
      throw new TypeError(
        `${where}: the parse of ${nameOfType(type)} must be synchronous. Do lookups in a constraint.`,
      );
    }
    if (parsed !== undefined) return parsed;
    reportAt(run, run.cursor.pathAt(depth), refusal, input);
    return Unbound.FAILED;
  };
  return { read, returnsUnbound: true, mismatch: (input, run) => mismatchFor(inner, input, run) };
}

const def: TypeDef<TypeOfKind<'parsed'>> = {
  name: ({ from }) => nameOfType(from),
  shapes: ({ from }) => shapesOf(from),
  // Nothing is known about the values, so only a constraint that takes any can check them.
  fits: () => false,
  resembles: (value, { is }) => is?.(value) ?? true,
  reader: parsedReader,
};

/** The type whose values `parse` makes from those of `from`. */
export function parsedType(
  from: ValueType,
  functions: Pick<ParsedType, 'parse' | 'write' | 'is'>,
): ValueType {
  // To `Json`, `null` is a value like any other, which goes to `parse`.
  return {
    kind: 'parsed',
    from,
    ...functions,
    nullable: from.nullable && from.kind !== 'json',
    def,
  };
}
