import { schemaSettingsOf } from '../../src/api/binder-schemas';
import type { JsonSchema } from '../../src/model/constraint';
import type { FieldModel } from '../../src/model/field-model';
import { fieldNamed, Position } from '../../src/positions/position';
import { Definition, inlineDefinedTypes } from '../../src/schema/definitions';
import { merge } from '../../src/schema/keywords';
import { writeSchema } from '../../src/schema/schema-writer';
import type { PartPlan } from '../route-plan';
import { alternativesOf, type Style, styleOf } from './styles';

/** One named value of a form, a URL, the headers or the cookies. */
export interface Property {
  readonly schema: JsonSchema;
  readonly required: boolean;
  readonly style: Style;
  readonly separator: string | undefined;
}

/** What one binder takes from its part of the request. */
export interface PartSchema {
  readonly schema: JsonSchema;
  /** By wire name. For a union, those of any member. */
  readonly properties: ReadonlyMap<string, Property>;
}

interface ObjectSchema {
  readonly properties?: Record<string, JsonSchema | boolean>;
  readonly required?: readonly string[];
}

/** Describes what one binder takes. */
export function describePart({ source, plan: { config }, update }: PartPlan): PartSchema {
  const styles = new Map<FieldModel, Style>();
  const isSentAsJson = (field: FieldModel, schema: JsonSchema): boolean => {
    styles.set(field, styleOf(field, schema, source.name));
    return styles.get(field) === 'json';
  };
  const schema = writeSchema(config, {
    ...schemaSettingsOf(config, source.isText ? 'text' : 'json'),
    ...(source.isText && { isSentAsJson }),
    isPatch: update !== undefined,
    discriminators: true,
  });

  const { fields } = Position.root(config);
  const members: ObjectSchema[] = source.isText
    ? alternativesOf(schema.$ref instanceof Definition ? schema.$ref.schema : schema)
    : [];
  const entries = members.flatMap(({ properties = {} }) => Object.entries(properties));
  const properties = new Map<string, Property>();
  for (const name of new Set(entries.map(([name]) => name))) {
    const schemas = entries.flatMap(([other, one]) =>
      other === name && typeof one === 'object' ? [one] : [],
    );
    const [first, ...others] = new Map(schemas.map((one) => [JSON.stringify(one), one])).values();
    if (!first) continue;
    const field = fieldNamed(fields, name)?.field;
    properties.set(name, {
      schema: others.length > 0 ? { anyOf: [first, ...others] } : first,
      required: members.every((member) => member.required?.includes(name)),
      // An adapter's field has no style yet, and a union's tag may have no field.
      style: field ? (styles.get(field) ?? styleOf(field, first, source.name)) : 'single',
      separator: field?.separator,
    });
  }
  return { schema, properties };
}

/** One value that several binders read. It has to pass the rules of each. */
export function mergeProperties(known: Property | undefined, next: Property): Property {
  if (!known) return next;
  const required = known.required || next.required;
  return { ...known, schema: merge(known.schema, next.schema), required };
}

/** The named values that some binders read from one source. */
export function propertiesOf(
  parts: readonly PartPlan[],
  ignoresCase = false,
): Map<string, Property> {
  const all = new Map<string, Property>();
  for (const [given, property] of parts.flatMap((part) => [...describePart(part).properties])) {
    const alike = [...all.keys()].find((key) => key.toLowerCase() === given.toLowerCase());
    const name = (ignoresCase && alike) || given;
    all.set(name, mergeProperties(all.get(name), property));
  }
  return all;
}

/** The values to which some binders limit a header, if they do. `name` is in lower case. */
export function allowedHeaderValues(
  parts: readonly PartPlan[],
  name: string,
): string[] | undefined {
  const headers = parts.filter(({ source }) => source.name === 'headers');
  const found = [...propertiesOf(headers, true)].find(([key]) => key.toLowerCase() === name);
  const { enum: values, const: only } = inlineDefinedTypes(found?.[1].schema ?? {});
  return (typeof only === 'string' ? [only] : values) as string[] | undefined;
}
