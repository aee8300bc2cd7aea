import express from 'express';
import {
  body,
  dtoOf,
  Field,
  Integer,
  Json,
  mapOf,
  operation,
  optional,
  query,
  Schema,
  serialize,
} from 'express-databinder';
import { expectTypeOf } from 'vitest';

@Schema({ description: 'One line of an order.' })
class Line {
  @Schema({ examples: [2] }) @Field(Integer) quantity!: number;
  @Field(Date) shipped?: Date;
  @Field(Boolean) get isBulk(): boolean {
    return this.quantity > 9;
  }
  describe(): string {
    return `${this.quantity}`;
  }
}
const Order = dtoOf('Order', {
  lines: [Line],
  extra: optional(Json),
  rates: optional(mapOf(Number)),
});

const app = express();
const documented = operation({
  responses: { 200: [Order], 201: { id: Integer }, '4XX': 'Refused' },
});

app.use(documented);
app.get('/orders/:id', documented, (req, res) => {
  expectTypeOf(req.params.id).toEqualTypeOf<string>();
  res.end();
});
app.post('/orders', documented, query({ page: Integer }), body(Line), (req, res) => {
  expectTypeOf(req.body).toEqualTypeOf<Line>();
  expectTypeOf(req.query.page).toEqualTypeOf<number>();
  res.json(serialize(Line, req.body));
});
app.post('/lines', body(Line), documented, (req) => expectTypeOf(req.body).toEqualTypeOf<Line>());

// @ts-expect-error A status is a number, a range or 'default'.
operation({ responses: { ok: 'Done' } });

// A row may have further columns and nulls, and needs no getters or methods.
serialize(Order, {
  id: 1,
  lines: [{ quantity: 2, shipped: null }],
  extra: { a: [1] },
  rates: { eur: 1 },
});
// @ts-expect-error A required field is missing.
serialize(Line, { shipped: new Date() });
// @ts-expect-error A field has the wrong type.
serialize([Line], [{ quantity: 'two' }]);
// @ts-expect-error The promise is not awaited.
serialize(Line, Promise.resolve(new Line()));
// @ts-expect-error The row may not exist.
serialize(Line, [new Line()].at(0));
