import type { JsonSchema } from '../../src/model/constraint';
import { holdsFiles } from '../../src/model/reachable';
import { merge } from '../../src/schema/keywords';
import type { PartPlan } from '../route-plan';
import { isFormType } from '../sources/content-type';
import type { Endpoint } from './endpoints';
import { keyStyleOf } from './parameters';
import { allowedHeaderValues, describePart, propertiesOf, type Property } from './part-schemas';

interface MediaType {
  schema: JsonSchema;
  encoding?: Record<string, object>;
}

/** An OpenAPI request body. */
export interface RequestBody {
  required: boolean;
  content: Record<string, MediaType>;
  [field: string]: unknown;
}

function encodingOf(property: Property): object | undefined {
  const { schema, style } = property;
  const file = (schema.items ?? schema) as JsonSchema;
  if (file.format === 'binary') {
    const types = ((file.anyOf ?? [file]) as JsonSchema[]).flatMap(
      (one) => one.contentMediaType ?? [],
    );
    return types.length > 0 ? { contentType: types.join(', ') } : undefined;
  }
  if (style === 'json') return { contentType: 'application/json' };
  // This is OpenAPI's default, but Swagger's client joins the elements with commas unless it is stated.
  return style === 'repeated' ? { style: 'form', explode: true } : keyStyleOf(property);
}

function mediaTypesOf(bodies: readonly PartPlan[]): readonly string[] {
  const consumes = bodies.find(({ bodyOptions }) => bodyOptions.consumes)?.bodyOptions.consumes;
  if (consumes) return consumes;
  if (bodies[0]?.source.name === 'body') {
    const isPatch = bodies.some(({ update }) => update);
    return ['application/json', ...(isPatch ? ['application/merge-patch+json'] : [])];
  }
  const hasFiles = bodies.some(({ plan }) => holdsFiles(plan.config.type));
  return [hasFiles ? 'multipart/form-data' : 'application/x-www-form-urlencoded'];
}

function contentFor(mediaType: string, bodies: readonly PartPlan[]): MediaType {
  const parts = isFormType(mediaType) ? bodies.map((part) => part.asForm ?? part) : bodies;
  const schema = parts.map((part) => describePart(part).schema).reduce(merge);
  const encodings = [...propertiesOf(parts)].flatMap(([name, property]) => {
    const encoding = encodingOf(property);
    return encoding ? [[name, encoding] as const] : [];
  });
  return { schema, ...(encodings.length > 0 && { encoding: Object.fromEntries(encodings) }) };
}

/** The request body of an endpoint, if it binds one. */
export function requestBodyOf({ parts }: Endpoint): RequestBody | undefined {
  const bodies = parts.filter(({ source }) => source.part === 'body');
  if (bodies.length === 0) return undefined;
  const mediaTypes = allowedHeaderValues(parts, 'content-type') ?? mediaTypesOf(bodies);
  const content = mediaTypes.map((type) => [type, contentFor(type, bodies)] as const);
  return {
    required: bodies.some(({ bodyOptions }) => !bodyOptions.optional),
    content: Object.fromEntries(content),
  };
}
