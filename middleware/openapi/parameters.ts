import type { JsonSchema } from '../../src/model/constraint';
import { inlineDefinedTypes } from '../../src/schema/definitions';
import { merge } from '../../src/schema/keywords';
import type { Source } from '../sources/source';
import type { BoundPart, Endpoint } from './endpoints';
import { describePart, mergeProperties, propertiesOf, type Property } from './part-schemas';
import { parameterNames, WILDCARD } from './path-templates';
import { isConverted, JOINING_STYLES } from './styles';

/** An OpenAPI parameter. */
export interface Parameter {
  name: string;
  in: 'path' | 'query' | 'header' | 'cookie';
  required?: boolean;
  schema: JsonSchema;
  [field: string]: unknown;
}

// OpenAPI describes these in other ways, and tells clients to ignore a parameter with such a name.
const RESERVED_HEADER = /^(?:accept|authorization|content-type)$/i;

/** How a property is written in a query or a form, where that is not JSON or one plain value. */
export function keyStyleOf({ style, separator }: Property): object | undefined {
  if (style === 'brackets') return { style: 'deepObject', explode: true };
  return style === 'joined' ? { style: JOINING_STYLES.get(separator), explode: false } : undefined;
}

/** A list in a path or a cookie is not split for a converter, unless the field says so. */
function joinedSchema({ schema, separator }: Property): JsonSchema {
  const isWhole = separator !== ',' && isConverted((schema.items ?? schema) as JsonSchema);
  return isWhole ? merge(schema, { maxItems: 1 }) : schema;
}

function parameterOf(name: string, location: Parameter['in'], property: Property): Parameter {
  const { style, required } = property;
  const { description, deprecated } = property.schema;
  const isOneValue = style === 'joined' && (location === 'path' || location === 'cookie');
  const schema = isOneValue ? joinedSchema(property) : property.schema;
  return {
    name,
    in: location,
    ...(description !== undefined && { description }),
    ...(required && { required }),
    ...(deprecated === true && { deprecated }),
    ...(location === 'query' && keyStyleOf(property)),
    ...(location === 'cookie' && style === 'joined' && { style: 'form', explode: false }),
    ...(style === 'json' ? { content: { 'application/json': { schema } } } : { schema }),
  } as Parameter;
}

/** What is bound from each parameter of the path. Of two with one name, a binder sees the later. */
function pathProperties(
  { template }: Endpoint,
  parts: readonly BoundPart[],
): (Property | undefined)[] {
  const names = parameterNames(template.path).map(
    (name) => template.expressNames.get(name) ?? name,
  );
  const bound: (Property | undefined)[] = [];
  for (const part of parts) {
    for (const [name, property] of describePart(part).properties) {
      const index = names.slice(0, part.parameterCount).lastIndexOf(name);
      if (index !== -1) bound[index] = mergeProperties(bound[index], property);
    }
  }
  return bound;
}

/** `ofPath` is what the path itself says about the parameter. */
function pathParameter(name: string, bound: Property | undefined, ofPath: JsonSchema): Parameter {
  const { default: _, ...declared } = bound?.schema ?? {};
  const { description, deprecated } = declared;
  const inline = inlineDefinedTypes(declared);
  const isUntyped = bound?.style !== 'json' && !('type' in inline || 'anyOf' in inline);
  // A client would join the segments of a wildcard with commas, if it were described as a list.
  const isString = isUntyped || (ofPath === WILDCARD && inline.type === 'array');
  const own = isString ? merge({ type: 'string' }, { description, deprecated }) : declared;
  return parameterOf(name, 'path', {
    schema: own.type === 'string' ? merge(own, ofPath) : own,
    required: true,
    style: (!isString && bound?.style) || 'single',
    separator: bound?.separator,
  });
}

/**
 * The parameters of an endpoint, and what it binds from the Authorization header, which cannot be a
 * parameter. `names` are the names of its path parameters in the document.
 */
export function parametersOf(
  endpoint: Endpoint,
  names: readonly string[],
): { parameters: Parameter[]; authorization: Property | undefined } {
  const { template, parts } = endpoint;
  const from = (name: Source['name']): BoundPart[] =>
    parts.filter(({ source }) => source.name === name);
  const listed = (location: Parameter['in'], all: Iterable<[string, Property]>): Parameter[] =>
    [...all].map(([name, property]) => parameterOf(name, location, property));

  const bound = pathProperties(endpoint, from('params'));
  const inPath = parameterNames(template.path).map((name, index) =>
    pathParameter(names[index] ?? name, bound[index], template.schemas.get(name) ?? {}),
  );
  // A map has no fixed names. An exploded object stands for any keys, and its own name is not sent.
  const maps = from('query').filter(({ plan }) => plan.config.type.kind === 'map');
  const anyKeys = { name: '*', in: 'query', style: 'form', explode: true } as const;
  const mapSchemas = maps.map((part) => describePart(part).schema);
  const headers = [...propertiesOf(from('headers'), true)];
  return {
    parameters: [
      ...inPath,
      ...listed('query', propertiesOf(from('query'))),
      ...(maps.length > 0 ? [{ ...anyKeys, schema: mapSchemas.reduce(merge) }] : []),
      ...listed(
        'header',
        headers.filter(([name]) => !RESERVED_HEADER.test(name)),
      ),
      ...listed('cookie', propertiesOf(from('cookies'))),
    ],
    authorization: headers.find(([name]) => name.toLowerCase() === 'authorization')?.[1],
  };
}
