import { Field, type FieldType } from 'express-databinder';

type Decorator = (target: object, property: string) => void;
type Fields = Record<
  string,
  FieldType | { type: FieldType; name?: string; required?: boolean; rules?: unknown[] }
>;

/** A DTO class made at run time, for tables of cases that differ by a field's type or name. */
export function dto(fields: Fields): new () => Record<string, unknown> {
  const type = class Sample {
    [property: string]: unknown;
  };
  for (const [property, given] of Object.entries(fields)) {
    const isDetailed = Object.getPrototypeOf(given) === Object.prototype;
    const {
      type: fieldType,
      rules = [],
      ...options
    } = (isDetailed ? given : { type: given }) as Extract<Fields[string], { rules?: unknown }>;
    for (const decorate of [Field(fieldType, options), ...rules].reverse()) {
      (decorate as Decorator)(type.prototype, property);
    }
  }
  return type;
}
