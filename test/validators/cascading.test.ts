import {
  cascading,
  type Class,
  compile,
  Field,
  Integer,
  mapOf,
  Min,
  NotBlank,
  Validator,
} from 'express-databinder';
import { expect, test } from 'vitest';
import { postJson, problemsOf } from '../support/http';
import { errorsOf } from '../support/results';

class Line {
  @Field(Integer) @Min(1) quantity?: number;
}

class Order {
  @NotBlank() name?: string;
  @Field([Line]) lines?: Line[];
  @Field(mapOf(Line)) bySku?: Record<string, Line>;
}

const rejecting = (code: string, type: Class = Order) =>
  Validator.forInstanceOf(type, (_, errors) => errors.reject(code));

const check = async (input: unknown, ...validators: Validator<unknown>[] | Validator<Order>[]) =>
  errorsOf(await compile(Order, { validators }).bind(input));

test('cascading reaches the root, lists and maps, and passes over what failed to bind', async () => {
  const input = { name: 'A', lines: [null, {}], bySku: { 'a.b': {} } };
  expect(await check(input, cascading(rejecting('seen', Object)))).toEqual([
    'lines[0] NotNull',
    'seen',
    'lines[1] seen',
    'bySku[a.b] seen',
  ]);
});

test('cascading stops at cascade: false', () => {
  class Pair {
    @Field(Line) checked?: Line;
    @Field(Line, { cascade: false }) trusted?: Line;
  }
  const binder = compile(Pair, { validators: [cascading(rejecting('seen', Line))] });
  expect(errorsOf(binder.bindSync({ checked: {}, trusted: {} }))).toEqual(['checked seen']);
});

test('a cascading validator reports on every nested object that it supports', async () => {
  class Item {
    @Field() sku?: string;
  }
  class Order {
    @Field([Item]) items?: Item[];
  }
  const knownSku = Validator.forInstanceOf(Item, ({ sku }, errors) => {
    if (sku !== 'A') errors.rejectValue('sku', 'sku.unknown');
  });
  const items = [{ sku: 'A' }, { sku: 'A' }, { sku: 'B' }];

  expect(
    problemsOf(await postJson(Order, { items }, { validators: [cascading(knownSku)] })),
  ).toEqual(['items[2].sku sku.unknown']);
});
