import { SHAPES } from '../shapes';
import { TypeToken } from '../token';
import type { ValueType } from '../value-type';

/** Any JSON value. */
export type Json = string | number | boolean | null | Json[] | { [key: string]: Json };

/** The type that {@link Json} stands for. */
export const JSON_VALUE: ValueType = {
  kind: 'json',
  nullable: true,
  def: { name: () => 'Json', shapes: () => SHAPES, fits: () => true, resembles: () => true },
};

/** Any JSON value, `null` included, bound as it was sent. */
export const Json: TypeToken<Json> = new TypeToken(() => JSON_VALUE);
