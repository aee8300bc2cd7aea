import { access, type Bindings } from './generate';

/** A field's rules as plain tests. */
export interface FieldScreen {
  readonly property: string;
  readonly tests: readonly {
    readonly test: (value: unknown, clock: () => Date | number) => boolean;
    readonly checksMissing: boolean;
  }[];
  /** Whether the field holds objects that have rules of their own. */
  readonly nested: boolean;
}

/**
 * The rules of a type, where all of them are plain tests. Generated readers run them while the
 * values are at hand. If every one passes, the walk that finds and reports errors is not needed.
 */
export interface Screen {
  readonly classes: ReadonlyMap<unknown, readonly FieldScreen[]>;
  readonly clock: () => Date | number;
}

/**
 * Source that screens `target`. `unsent` gives source that is true for a field that took no input:
 * objects in its default were not read, and so were not screened.
 */
export function screenSource(
  screen: Screen,
  type: unknown,
  bindings: Bindings,
  unsent: (property: string) => string,
): string {
  const clock = bindings.add(screen.clock);
  const isMissing = 'value === undefined || value === null';
  const isEmptyList = '(Array.isArray(value) && value.length === 0)';
  const statements = (screen.classes.get(type) ?? []).map(({ property, tests, nested }) => {
    const passes = tests.map(({ test, checksMissing }) => {
      const call = `${bindings.add(test)}(value, ${clock}) === true`;
      return checksMissing ? call : `(${isMissing} || ${call})`;
    });
    if (nested) passes.push(`(!(${unsent(property)}) || ${isMissing} || ${isEmptyList})`);
    if (passes.length === 0) return '';
    return `value = ${access('target', property)};
      if (!(${passes.join(' && ')})) run.passesScreen = false;`;
  });
  return `if (run.passesScreen) { let value; ${statements.join('\n')} }`;
}
