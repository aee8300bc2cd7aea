import { plainToInstance } from 'class-transformer';
import { type FieldModel, type FieldTable, getOwn } from '../../src/extension-api';
import type { AdapterSettings } from './options';
import { propertiesAt } from './position';
import { InputCopier } from './transformer-input';
import type { WorkBudget } from './work-budget';

type Data = Record<string, unknown>;

/** What `plainToInstance` has made of an input. */
export interface Transformed {
  readonly instance: Data;
  /** The fields that it could only be called without, because their values make it throw. */
  readonly refused: readonly FieldModel[];
}

/**
 * Calls `plainToInstance`. A client can make it throw, as with a number for a `@Transform` that
 * calls `trim()`, so it is then tried on each field alone. Gives `undefined` if none is to blame,
 * or if the budget is spent.
 */
export function transform(
  input: Data,
  table: FieldTable,
  settings: AdapterSettings,
  budget: WorkBudget,
): Transformed | undefined {
  const type = table.owner;
  const attempt = (without: readonly FieldModel[]): Data | undefined => {
    const hidden = new Set(without.flatMap(({ property, wireName }) => [property, wireName]));
    const data = new InputCopier(budget).object(input, table, true, hidden);
    if (budget.isSpent) return undefined;
    try {
      return plainToInstance(type as new () => Data, data, settings.transformer);
    } catch (error) {
      // An exception with a status is the answer that the app has chosen.
      if (typeof (error as { status?: unknown } | null)?.status === 'number') throw error;
      return undefined;
    }
  };
  const whole = attempt([]);
  if (whole) return { instance: whole, refused: [] };
  const fields = [...propertiesAt(table).values()].map(({ field }) => field);
  if (!attempt(fields)) return undefined;
  const refused = fields.filter(
    (field) =>
      getOwn(input, field.wireName) !== undefined &&
      !attempt(fields.filter((other) => other !== field)),
  );
  const instance = attempt(refused);
  return instance && { instance, refused };
}
