import {
  Field,
  Future,
  Integer,
  LocalDate,
  Max,
  Min,
  NotEmpty,
  NotNull,
  partialOf,
  pickOf,
  Size,
} from 'express-databinder';
import { StorableText } from '../database/storable';

/** So many units of one product. The price is the store's to say, so it is no field. */
export class OrderLine {
  @Field(Integer) @NotNull() productId!: number;
  @Field(Integer) @NotNull() @Min(1) @Max(1000) quantity!: number;
}

/** A new order. */
export class Order {
  @Field(Integer) @NotNull() customerId!: number;
  @Field([OrderLine]) @NotEmpty() @Size({ max: 50 }) lines!: OrderLine[];
  @Field(LocalDate) @Future() deliverOn?: string;
  @Field(String) @Size({ max: 500 }) @StorableText() note = '';
}

/** A PATCH: once an order is placed, only its delivery can change. */
export const OrderChanges = partialOf(pickOf(Order, ['deliverOn', 'note']));
