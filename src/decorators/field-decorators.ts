import { assertKnownKeys } from '../diagnostics/declaration-errors';
import type { AccessFunction, GroupConversion } from '../model/declarations';
import { isDecorated } from '../model/field-model';
import { checkedGroups, Default, type Group, plainGroups, stepsOf } from '../model/groups';
import { resolveType } from '../model/resolve-type';
import type { Class } from '../reflection/classes';
import { getOwn, isPlainObject } from '../reflection/properties';
import { isFieldsObject } from '../types/dto-field';
import type { FieldType, Infer } from '../types/token';
import { assertCalled, createDecorator } from './decorator';
import type { ConstraintDecorator, FieldDecorator } from './decorator-types';

/** The options of {@link Field}. */
export interface FieldOptions {
  /** The field's name in the input, where it differs from the property's. */
  name?: string;
  /**
   * The key must be sent. `null` satisfies this only for `nullable(T)`. `false` exempts the field
   * from `requiredByDefault`.
   */
  required?: boolean;
  /** `false` binds nested objects without checking their constraints. */
  cascade?: boolean;
  /** For a list: splits each value of a form, a URL, a header or a cookie. JSON is not affected. */
  separator?: string;
  /** Written in responses, and never bound: a sent value is ignored. A function decides by role. */
  readOnly?: boolean | AccessFunction;
  /** Bound, and never written in a response or shown in an error. A function decides by role. */
  writeOnly?: boolean | AccessFunction;
}

// `{}` and options with values of type `any` would otherwise pass for an object of fields.
type OnlyOptions<O> = O & Record<Exclude<keyof O, keyof FieldOptions>, never>;

/** The names of {@link FieldOptions}. */
export const FIELD_OPTIONS: readonly string[] = [
  'name',
  'required',
  'cascade',
  'separator',
  'readOnly',
  'writeOnly',
];

const MEMBERS = ['field', 'method', 'parameter'] as const;

/**
 * Declares a field, with its type. Only declared fields are bound.
 * @example
 * class Order {
 *   @Field([Line], { name: 'order_lines', required: true }) lines!: Line[];
 * }
 */
export function Field<O extends FieldOptions & Record<string, unknown>>(
  options: OnlyOptions<O>,
): ConstraintDecorator;
export function Field<const F extends FieldType>(
  type: F,
  options?: FieldOptions,
): FieldDecorator<Infer<F>>;
export function Field(options?: FieldOptions): ConstraintDecorator;
export function Field(type: undefined, options: FieldOptions): ConstraintDecorator;
export function Field(...args: unknown[]): unknown {
  assertCalled('Field', args);
  const [first, second] = args;
  const optionsComeFirst = isPlainObject(first) && !isFieldsObject(first) && args.length === 1;
  const options = (optionsComeFirst ? first : (second ?? {})) as FieldOptions;
  const owner = optionsComeFirst ? '@Field (an enum needs enumOf)' : '@Field';
  assertKnownKeys(owner, options, FIELD_OPTIONS);
  const hasType = !optionsComeFirst && (first !== undefined || args.length === 1);
  const type = hasType ? { type: { given: withoutAccessFunctions(first) } } : {};
  return createDecorator({ decorator: 'Field', ...options, ...type }, MEMBERS);
}

function isFieldType(given: (...args: never[]) => unknown): boolean {
  // Unlike a class, a plain `function` has a prototype that can be replaced.
  if (Object.getOwnPropertyDescriptor(given, 'prototype')?.writable)
    return isDecorated(given as unknown as Class);
  try {
    return resolveType(given) !== undefined;
  } catch (error) {
    // `() => Dto` may name a class whose module is still loading.
    return error instanceof ReferenceError;
  }
}

/** `{ readOnly: Boolean }` is a nested type, so `{ readOnly: isGuest }` would be taken for one too. */
function withoutAccessFunctions(given: unknown): unknown {
  const flags = ['readOnly', 'writeOnly'].filter(
    (name) => typeof getOwn(given, name) === 'function',
  );
  if (flags.length === 0 || !isPlainObject(given)) return given;
  return () => {
    const flag = flags.find((name) => !isFieldType(given[name] as () => unknown));
    if (!flag) return given;
    throw new TypeError(
      `a ${flag} function needs the type first, as in @Field(String, { ${flag}: … }).`,
    );
  };
}

/**
 * Declares a nested field, or marks a parameter or a method's result as an object to validate.
 * @example
 * class Car {
 *   @Field(Driver) @Valid({ convertGroup: { from: Default, to: Basic } }) driver?: Driver;
 * }
 */
export function Valid(options?: {
  convertGroup?: GroupConversion | readonly GroupConversion[];
}): ConstraintDecorator<object>;
export function Valid(...args: unknown[]): unknown {
  assertCalled('Valid', args);
  const options = (args[0] ?? {}) as { convertGroup?: GroupConversion | GroupConversion[] };
  assertKnownKeys('@Valid', options, ['convertGroup']);
  const conversions = [options.convertGroup ?? []].flat();
  for (const { from, to } of conversions) {
    plainGroups("convertGroup's from", [from]);
    checkedGroups("convertGroup's to", [to]);
  }
  return createDecorator({ decorator: 'Valid', nested: true, conversions }, MEMBERS);
}

/** Says that a property is left out of binding and validation on purpose. */
export function Ignore(): ConstraintDecorator;
export function Ignore(...args: unknown[]): unknown {
  assertCalled('Ignore', args);
  return createDecorator({ decorator: 'Ignore', ignored: true }, ['field']);
}

/**
 * Redefines what `Default` means for a class: these groups, in order, up to the first that fails.
 * @example
 * @GroupSequence([Default, Expensive])
 * class Account {}
 */
export function GroupSequence(
  groups: readonly Group[],
): (target: Class, context?: { kind: 'class' }) => void {
  const sequence = stepsOf('@GroupSequence', groups);
  if (!sequence.includes(Default)) {
    throw new TypeError('@GroupSequence must list Default, or ungrouped constraints never run.');
  }
  return createDecorator({ decorator: 'GroupSequence', sequence }, ['class']) as () => void;
}
