import type express from 'express';
import {
  body,
  Field,
  Future,
  getBindingResult,
  Integer,
  mapOf,
  Min,
  NotBlank,
  NotNull,
  nullable,
  Size,
} from 'express-databinder';
import { problemsOf, serve } from '../../support/http';

export class Address {
  @NotBlank() city!: string;
  @Field(String) country = 'NO';
  @Field(Boolean) verified?: boolean;
}
export class Line {
  @Field(Integer) @NotNull() quantity!: number;
  @Field(Number) price?: number;
}
export class Product {
  @NotBlank() @Size({ max: 10 }) name!: string;
  @Field(Number, { name: 'unit_price' }) @NotNull() @Min(0) unitPrice!: number;
  @Field(Integer) stock = 5;
  @Field(nullable(String)) note?: string | null;
  @Field(Address) address?: Address;
  @Field([Line]) lines?: Line[];
  @Field(mapOf(Integer)) counts?: Record<string, number>;
  @Field(Date) @Future() until?: Date;
}

export function frozen<T>(value: T): T {
  if (typeof value === 'object' && value !== null) Object.values(Object.freeze(value)).map(frozen);
  return value;
}

export const row = frozen({
  id: 7,
  name: 'Lamp',
  unitPrice: 3,
  stock: 9,
  note: 'old',
  address: { id: 1, city: 'Oslo', country: 'SE', verified: true },
  lines: [{ quantity: 1, price: 2 }],
  counts: { a: 1, b: 2 },
});

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- one helper serves every type
export type Untyped = any;

/** Sends one request through the middleware, and gives what the handler got. */
export async function through(middleware: Untyped, patch: unknown, path = '/7', type = 'json') {
  const seen: { value?: Untyped; updated?: string[] } = {};
  const handler: express.RequestHandler = (req, res) => {
    Object.assign(seen, { value: req.body, updated: getBindingResult(req).getUpdatedFields() });
    res.end();
  };
  const routes = (app: express.Express) => app.patch('/:id', middleware, handler);
  const response = await serve(routes, { includeRejectedValue: true })
    .patch(path)
    .type(type)
    .send(type === 'json' ? JSON.stringify(patch) : (patch as string));
  return { ...seen, response, problems: response.status === 400 ? problemsOf(response) : [] };
}

export const update = (type: Untyped, stored: unknown, patch: unknown, options = {}) =>
  through(body(type, { onto: async () => stored, ...options }), patch);
