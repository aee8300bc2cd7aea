import { schemaSettingsOf } from '../../src/api/standard-schema';
import { holdsKind } from '../../src/declare/class-model';
import type { JsonSchema } from '../../src/declare/constraint';
import { Definition } from '../../src/schema/definitions';
import { merge } from '../../src/schema/keywords';
import { writeSchema } from '../../src/schema/schema-writer';
import type { PartPlan } from '../route-plan';
import type { Endpoint } from './endpoints';
import { parameterNames, WILDCARD } from './path-templates';

/** An OpenAPI parameter. */
export interface Parameter {
  name: string;
  in: 'path' | 'query' | 'header';
  required?: boolean;
  schema: JsonSchema;
  [field: string]: unknown;
}

/** An OpenAPI request body. */
export interface RequestBody {
  required: boolean;
  content: Record<string, { schema: JsonSchema; encoding?: Record<string, object> }>;
  [field: string]: unknown;
}

interface Property {
  readonly schema: JsonSchema;
  readonly required: boolean;
}

const DEEP_OBJECT = { style: 'deepObject', explode: true };

function schemaOf({ source, plan: { config } }: PartPlan): JsonSchema {
  const settings = schemaSettingsOf(config, source.isText ? 'text' : 'json');
  return writeSchema(config.type, { ...settings, discriminators: true });
}

/** The properties of a class, or those of any member of a union. */
function propertiesOf(whole: JsonSchema): Map<string, Property> {
  const members = ((whole.oneOf ?? [whole]) as JsonSchema[]).map((member) =>
    member.$ref instanceof Definition ? member.$ref.schema : member,
  ) as { properties?: Record<string, JsonSchema | boolean>; required?: string[] }[];
  const entries = members.flatMap(({ properties = {} }) => Object.entries(properties));
  return new Map(
    entries.flatMap(([name]) => {
      const schemas = entries.flatMap(([other, one]) =>
        other === name && typeof one === 'object' ? [one] : [],
      );
      const choices = [...new Map(schemas.map((one) => [JSON.stringify(one), one])).values()];
      const schema = choices.length > 1 ? { anyOf: choices } : choices[0];
      const required = members.every((member) => member.required?.includes(name));
      return schema ? [[name, { schema, required }] as const] : [];
    }),
  );
}

/** The properties of all that is bound from one source, each with the rules of every binder. */
function propertiesFrom(parts: readonly PartPlan[], isCaseBlind = false): Map<string, Property> {
  const all = new Map<string, Property>();
  for (const [given, { schema, required }] of parts.flatMap((part) => [
    ...propertiesOf(schemaOf(part)),
  ])) {
    const alike =
      isCaseBlind && [...all.keys()].find((key) => key.toLowerCase() === given.toLowerCase());
    const known = all.get(alike || given);
    all.set(alike || given, {
      schema: merge(known?.schema ?? {}, schema),
      required: required || known?.required === true,
    });
  }
  return all;
}

/** Whether a value is sent with brackets in its keys, as in `address[city]` or `items[0][qty]`. */
function isNested(schema: JsonSchema): boolean {
  const items = schema.items as JsonSchema | undefined;
  if (items) return items.type === 'array' || isNested(items);
  return schema.type === 'object' || '$ref' in schema || 'discriminator' in schema;
}

/** The parameters of an endpoint. `names` are those of its path in the document. */
export function parametersOf({ template, parts }: Endpoint, names: readonly string[]): Parameter[] {
  const from = (name: string): PartPlan[] => parts.filter(({ source }) => source.name === name);
  const bound = propertiesFrom(from('params'));
  const inPath = parameterNames(template.path).map((name, index): Parameter => {
    const ofPath = template.schemas.get(name) ?? {};
    const { default: _, ...declared } = bound.get(name)?.schema ?? {};
    // OpenAPI would join the segments of a wildcard with commas.
    const isText = !('type' in declared) || (ofPath === WILDCARD && declared.type === 'array');
    const own = isText ? { type: 'string' } : declared;
    const schema = own.type === 'string' ? merge(own, ofPath) : own;
    return { name: names[index] ?? name, in: 'path', required: true, schema };
  });
  const listed = (location: 'query' | 'header', properties: Map<string, Property>): Parameter[] =>
    [...properties].map(([name, { schema, required }]) => ({
      name,
      in: location,
      ...(required && { required }),
      ...(location === 'query' && isNested(schema) && DEEP_OBJECT),
      schema,
    }));
  // A map has no names of its own. An exploded object stands for any keys.
  const maps = from('query').filter(({ plan }) => plan.config.type.kind === 'map');
  const anyKeys = { name: '*', in: 'query', style: 'form', explode: true } as const;
  return [
    ...inPath,
    ...listed('query', propertiesFrom(from('query'))),
    ...(maps.length > 0 ? [{ ...anyKeys, schema: maps.map(schemaOf).reduce(merge) }] : []),
    ...listed('header', propertiesFrom(from('headers'), true)),
  ];
}

function encodingOf(schema: JsonSchema): object | undefined {
  if (isNested(schema)) return DEEP_OBJECT;
  const file = (schema.items ?? schema) as JsonSchema;
  const types = ((file.anyOf ?? [file]) as JsonSchema[]).flatMap(
    (one) => one.contentMediaType ?? [],
  );
  return file.format === 'binary' && types.length > 0
    ? { contentType: types.join(', ') }
    : undefined;
}

/** The request body of an endpoint, if it binds one. */
export function requestBodyOf({ parts }: Endpoint): RequestBody | undefined {
  const bodies = parts.filter(({ source }) => source.part === 'body');
  if (bodies.length === 0) return undefined;
  const schema = bodies.map(schemaOf).reduce(merge);
  if (bodies[0]?.source.name === 'body')
    return { required: true, content: { 'application/json': { schema } } };

  const encodings = [...propertiesFrom(bodies)].flatMap(([name, property]) => {
    const encoding = encodingOf(property.schema);
    return encoding ? [[name, encoding] as const] : [];
  });
  const hasFiles = bodies.some(({ plan }) => holdsKind(plan.config.type, 'file'));
  const mediaType = hasFiles ? 'multipart/form-data' : 'application/x-www-form-urlencoded';
  const encoding = encodings.length > 0 && { encoding: Object.fromEntries(encodings) };
  return { required: true, content: { [mediaType]: { schema, ...encoding } } };
}
