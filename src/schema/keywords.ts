import type { JsonSchema } from '../model/constraint';

const LOWER_BOUND = /^(?:min(?:imum|Length|Items|Properties)|exclusiveMinimum)$/;
const UPPER_BOUND = /^(?:max(?:imum|Length|Items|Properties)|exclusiveMaximum)$/;

// The keywords of a family change each other's meaning, so a merge never takes them from two schemas.
const FAMILIES = [
  ['properties', 'patternProperties', 'additionalProperties', 'unevaluatedProperties'],
  ['prefixItems', 'items', 'unevaluatedItems'],
  ['contains', 'minContains', 'maxContains'],
  ['if', 'then', 'else'],
];

// These apply to values of any type, and so may refuse null.
const APPLICATORS = ['$ref', 'anyOf', 'oneOf', 'not', 'if'];

const isSame = (a: unknown, b: unknown): boolean =>
  a === b || (typeof a === 'object' && JSON.stringify(a) === JSON.stringify(b));

function valuesOf(schema: JsonSchema): unknown[] | undefined {
  return 'const' in schema ? [schema.const] : (schema.enum as unknown[] | undefined);
}

/** The keyword that allows just these values. */
export function onlyValues(values: readonly unknown[]): JsonSchema {
  if (values.length === 0) return { not: {} };
  return values.length === 1 ? { const: values[0] } : { enum: values };
}

/** A value for the keyword that requires both `a` and `b`, or `undefined` if there is none. */
function joined(keyword: string, a: unknown, b: unknown): unknown {
  if (isSame(a, b)) return a;
  if (LOWER_BOUND.test(keyword)) return Math.max(a as number, b as number);
  if (UPPER_BOUND.test(keyword)) return Math.min(a as number, b as number);
  if (keyword === 'description') return `${a as string} ${b as string}`;
  const isList = ['required', 'allOf', 'examples'].includes(keyword);
  return isList ? [...new Set([...(a as unknown[]), ...(b as unknown[])])] : undefined;
}

/** A schema for the values that both accept. Keywords that conflict go under `allOf`. */
export function merge(first: JsonSchema, second: JsonSchema): JsonSchema {
  const [own, other] = [valuesOf(first), valuesOf(second)];
  if (own && other) {
    const shared = own.filter((value) => other.some((one) => isSame(one, value)));
    const { const: _a, enum: _b, ...firstRest } = first;
    const { const: _c, enum: _d, ...secondRest } = second;
    return merge(merge(firstRest, onlyValues(shared)), secondRest);
  }
  const merged = { ...first };
  const apart: JsonSchema = {};
  for (const [keyword, value] of Object.entries(second)) {
    if (value === undefined) continue;
    const family = FAMILIES.find((members) => members.includes(keyword));
    const isTaken = (family ?? [keyword]).some((member) => member in first);
    const both = isTaken && !family ? joined(keyword, first[keyword], value) : undefined;
    if (!isTaken || both !== undefined) merged[keyword] = isTaken ? both : value;
    else apart[keyword] = value;
  }
  if (Object.keys(apart).length === 0) return merged;
  // Tools such as Swagger UI show only the outer pattern, so the longer, more telling one goes there.
  if (typeof apart.pattern === 'string' && apart.pattern.length > `${merged.pattern}`.length) {
    [merged.pattern, apart.pattern] = [apart.pattern, merged.pattern];
  }
  return merge(merged, { allOf: [apart] });
}

function hasApplicator(schema: JsonSchema): boolean {
  const parts = (schema.allOf ?? []) as (JsonSchema | boolean)[];
  const mayRefuse = (part: JsonSchema | boolean): boolean =>
    typeof part === 'boolean' || 'type' in part || !!valuesOf(part) || hasApplicator(part);
  return APPLICATORS.some((keyword) => keyword in schema) || parts.some(mayRefuse);
}

/** The members of a schema that says nothing but `anyOf`. */
function alternativesIn({ anyOf, ...others }: JsonSchema): JsonSchema[] | undefined {
  return Object.keys(others).length === 0 ? (anyOf as JsonSchema[] | undefined) : undefined;
}

/** Whether the schema allows no value but `null`. */
export function isOnlyNull(schema: JsonSchema): boolean {
  return schema.const === null || isSame(schema.not, {});
}

/** The schema, with `null` allowed too. */
export function orNull(schema: JsonSchema): JsonSchema {
  if (isOnlyNull(schema)) return { type: 'null' };
  if (hasApplicator(schema))
    return { anyOf: [...(alternativesIn(schema) ?? [schema]), { type: 'null' }] };
  const { const: _, ...rest } = schema;
  const values = valuesOf(schema);
  return {
    ...rest,
    ...('type' in schema && { type: [...new Set([schema.type, 'null'].flat())] }),
    ...(values && { enum: [...new Set([...values, null])] }),
  };
}

/** The schema, with `null` refused. */
export function withoutNull(schema: JsonSchema): JsonSchema {
  if (isOnlyNull(schema)) return onlyValues([]);
  const alternatives = alternativesIn(schema);
  if (alternatives?.every((one) => ![one.type].flat().includes('null') && withoutNull(one) === one))
    return schema;
  const isTyped = ['type', '$ref'].some((keyword) => keyword in schema) || 'oneOf' in schema;
  const refuses = isTyped || valuesOf(schema)?.includes(null) === false;
  return refuses ? schema : merge(schema, { not: { type: 'null' } });
}
