import type { FieldModel } from '../model/field-model';
import { undeclaredKey } from '../paths/path-keys';
import { getOwn } from '../reflection/properties';
import type { Run } from '../run/run';
import { UnboundValues } from '../run/unbound';
import { reportAt, UNKNOWN_FIELD } from './binding-errors';
import type { UnknownFields } from './reader';

/** Looks at the keys of an input object that no field has read. */
export type KeyCheck = (input: Record<string, unknown>, run: Run, depth: number) => void;

const ignoringSpelling = (key: string): string => key.replace(/[\s_-]/g, '').toLowerCase();

function groupBySpelling(names: readonly string[]): Map<string, string[]> {
  const groups = new Map<string, string[]>();
  for (const name of names) {
    const spelling = ignoringSpelling(name);
    groups.set(spelling, [...(groups.get(spelling) ?? []), name]);
  }
  return groups;
}

/** Makes the check for one class, or `undefined` if it has nothing to look for. */
export function keyCheck(
  policy: UnknownFields,
  bound: readonly string[],
  blocked: readonly FieldModel[],
): KeyCheck | undefined {
  if (policy === 'ignore' && blocked.length === 0) return undefined;
  const known = new Set(bound);
  const blockedByName = new Map(blocked.map((field) => [field.wireName, field]));
  let bySpelling: Map<string, string[]> | undefined;

  return (input, run, depth) => {
    for (const key of Object.keys(input)) {
      if (run.stopped) return;
      if (known.has(key) || input[key] === undefined) continue;
      const field = blockedByName.get(key);
      if (field) UnboundValues.of(run).suppressed.add(run.cursor.pathAt(depth).child(field));
      bySpelling ??= groupBySpelling(policy === 'ignore' ? [] : bound);
      const alike = field ? undefined : bySpelling.get(ignoringSpelling(key));
      const suggestion = alike?.find((name) => getOwn(input, name) === undefined);
      if (suggestion === undefined && (policy !== 'reject' || field?.closedBy)) continue;
      const wording =
        suggestion === undefined
          ? UNKNOWN_FIELD
          : { ...UNKNOWN_FIELD, key: 'unknownField.suggestion', values: { suggestion } };
      reportAt(
        run,
        run.cursor.pathAt(depth).child(field ?? undeclaredKey(key)),
        wording,
        input[key],
      );
    }
  };
}
