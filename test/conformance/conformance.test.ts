import { readFileSync } from 'node:fs';
import * as library from 'express-databinder';
import {
  BigDecimal,
  compile,
  Default,
  DefaultMessageCodesResolver,
  Each,
  Field,
  group,
  GroupSequence,
  groupSequence,
  Integer,
  mapOf,
  nullable,
  Valid,
  validateSync,
  type ConstraintDecorator,
  type FieldType,
  type Group,
} from 'express-databinder';
import { describe, expect, test } from 'vitest';
import { captureWarnings, errorsOf } from '../support/results';

type TypeSpec = string | [TypeSpec] | { map: TypeSpec };
interface ConstraintSpec {
  constraint: string;
  args?: Record<string, unknown>;
  groups?: string[];
}
interface FieldSpec {
  type: TypeSpec;
  constraints?: ConstraintSpec[];
  each?: ConstraintSpec[];
  valid?: boolean;
  convertGroup?: { from: string; to: string };
}
interface ClassSpec {
  extends?: string;
  groupSequence?: string[];
  fields: Record<string, FieldSpec>;
}
interface Graph {
  classes: Record<string, ClassSpec>;
  groups?: Record<string, { extends?: string[]; sequence?: string[] }>;
}
type Dto = new () => object;

function load<Case>(name: string): { now: string; cases: (Case & { id: string })[] } {
  return JSON.parse(readFileSync(new URL(`${name}.json`, import.meta.url), 'utf8'));
}

const SCALARS: Record<string, FieldType> = {
  string: String,
  number: Number,
  integer: Integer,
  boolean: Boolean,
  date: Date,
  decimal: BigDecimal,
};

/** Turns a case's description into groups and decorated classes. */
function declare({ classes, groups = {} }: Graph) {
  const madeGroups: Record<string, Group> = { Default };
  const madeClasses: Record<string, Dto> = {};

  function groupNamed(name: string): Group {
    const { extends: parents = [], sequence } = groups[name] ?? {};
    return (madeGroups[name] ??= sequence
      ? groupSequence(name, sequence.map(groupNamed))
      : group(name, { extends: parents.map(groupNamed) }));
  }

  function typeOf(spec: TypeSpec): FieldType {
    if (typeof spec === 'string') return nullable(SCALARS[spec] ?? (() => classNamed(spec)));
    return nullable(Array.isArray(spec) ? [typeOf(spec[0])] : mapOf(typeOf(spec.map)));
  }

  function constraintOf({ constraint, args = {}, groups: names = [] }: ConstraintSpec) {
    const { regexp, flags, ...attributes } = args;
    if (typeof regexp === 'string') attributes.regexp = new RegExp(regexp, flags as string);
    const factory = Reflect.get(library, constraint) as (options: object) => ConstraintDecorator;
    return factory({ ...attributes, groups: names.map(groupNamed) });
  }

  function cascades(name: string | undefined, property: string): boolean {
    const spec = name === undefined ? undefined : classes[name];
    return !!spec && (spec.fields[property]?.valid === true || cascades(spec.extends, property));
  }

  function classNamed(name: string): Dto {
    if (madeClasses[name]) return madeClasses[name];
    const spec = classes[name]!;
    const type = spec.extends ? class extends classNamed(spec.extends) {} : class {};
    madeClasses[name] = Object.defineProperty(type, 'name', { value: name });
    for (const [property, field] of Object.entries(spec.fields)) {
      const decorators: unknown[] = [
        Field(typeOf(field.type), { cascade: cascades(name, property) }),
        ...(field.constraints ?? []).map(constraintOf),
      ];
      if (field.each) decorators.push(Each(...field.each.map(constraintOf)));
      if (field.convertGroup) {
        const { from, to } = field.convertGroup;
        decorators.push(Valid({ convertGroup: { from: groupNamed(from), to: groupNamed(to) } }));
      }
      Reflect.decorate(decorators as PropertyDecorator[], type.prototype, property);
    }
    const steps = spec.groupSequence?.map((step) => (step === name ? Default : groupNamed(step)));
    if (steps) GroupSequence(steps)(type);
    return type;
  }

  return { groupNamed, classNamed };
}

/** The value as an object of the app would hold it. */
function revived(type: TypeSpec, value: unknown): unknown {
  if (value === null) return null;
  if (Array.isArray(type)) return (value as unknown[]).map((element) => revived(type[0], element));
  return type === 'date' ? new Date(value as string) : value;
}

describe('constraints', () => {
  const { now, cases } = load<ConstraintSpec & { type: TypeSpec; value: unknown; valid: boolean }>(
    'constraints',
  );
  const clock = () => new Date(now);

  test.each(cases)('$id gives its verdict on bound input and on an existing object', (given) => {
    const { type, value, valid, constraint } = given;
    const fields = { value: { type, constraints: [given] } };
    const Holder = declare({ classes: { Holder: { fields } } }).classNamed('Holder');
    const expected = valid ? [] : [`value ${constraint}`];

    expect(errorsOf(compile(Holder, { clock }).bindSync({ value }))).toEqual(expected);
    const existing = Object.assign(new Holder(), { value: revived(type, value) });
    expect(errorsOf(validateSync(existing, { clock }))).toEqual(expected);
  });
});

describe('object graphs', () => {
  const { now, cases } = load<
    Graph & {
      root: string;
      objectName: string;
      body: unknown;
      validate?: string[];
      errors: { field: string; code: string }[];
    }
  >('graphs');

  test.each(cases)('$id has its errors when bound, and again when validated', (given) => {
    captureWarnings();
    const { groupNamed, classNamed } = declare(given);
    const options = {
      objectName: given.objectName,
      groups: (given.validate ?? []).map(groupNamed),
      clock: () => new Date(now),
    };
    const expected = given.errors.map(({ field, code }) => `${field} ${code}`).sort();

    const result = compile(classNamed(given.root), options).bindSync(given.body);
    expect(errorsOf(result).sort()).toEqual(expected);
    expect(errorsOf(validateSync(result.getTarget(), options)).sort()).toEqual(expected);
  });
});

describe('message codes', () => {
  const { cases } = load<{
    code: string;
    objectName: string;
    field?: string;
    fieldType?: string;
    prefix?: string;
    format?: 'prefix' | 'postfix';
    codes: string[];
  }>('message-codes');

  test.each(cases)('$id resolves as in Spring', ({ prefix, format, code, objectName, ...rest }) => {
    const resolver = new DefaultMessageCodesResolver({ prefix, format });
    expect(resolver.resolveMessageCodes(code, objectName, rest.field, rest.fieldType)).toEqual(
      rest.codes,
    );
  });
});
