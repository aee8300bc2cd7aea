import {
  dtoOf,
  Field,
  Future,
  Integer,
  LocalDate,
  Max,
  Min,
  NotEmpty,
  NotNull,
  nullable,
  partialOf,
  pickOf,
  required,
  Schema,
  Size,
} from 'express-databinder';
import { StorableText } from '../database/storable';
import { pageOf } from '../http/paging';

/** So many units of one product. The price is the store's to say, so it is no field. */
export class OrderLine {
  @Field(Integer) @NotNull() productId!: number;
  @Field(Integer) @NotNull() @Min(1) @Max(1000) quantity!: number;
}

/** A new order. */
@Schema({ examples: [{ customerId: 1, lines: [{ productId: 1, quantity: 2 }] }] })
export class Order {
  @Field(Integer) @NotNull() customerId!: number;
  @Field([OrderLine]) @NotEmpty() @Size({ max: 50 }) lines!: OrderLine[];
  @Field(LocalDate) @Future() deliverOn?: string;
  @Field(String) @Size({ max: 500 }) @StorableText() note = '';
}

const OrderLineView = dtoOf('OrderLineView', {
  productId: Integer,
  quantity: Integer,
  unitPrice: required(Number, Schema({ description: 'The price when the order was placed.' })),
});

/** A stored order, as the API shows it. */
export const OrderView = dtoOf('OrderView', {
  id: required(Integer, { readOnly: true }),
  customerId: Integer,
  deliverOn: nullable(LocalDate),
  note: String,
  lines: [OrderLineView],
  total: Number,
});

/** A page of the order list. */
export const OrderPage = pageOf('OrderPage', OrderView);

/** A PATCH: once an order is placed, only its delivery can change. */
@Schema({ examples: [{ note: 'Leave it at the door' }] })
export class OrderChanges extends partialOf(pickOf(Order, ['deliverOn', 'note'])) {}
