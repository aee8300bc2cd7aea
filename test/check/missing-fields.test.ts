import {
  compile,
  defineConstraint,
  Each,
  Field,
  NotBlank,
  NotNull,
  partialOf,
} from 'express-databinder';
import { describe, expect, test } from 'vitest';
import { errorsOf } from '../support/results';

class Address {
  @NotBlank() country!: string;
}

describe('a when that trips over a missing field', () => {
  const when = (parcel: { to: Address }) => parcel.to.country === 'US';
  class Parcel {
    @NotBlank({ when }) zip?: string;
    @Field([String]) @Each(NotBlank({ when })) forms?: string[];
    @Field(Address) @NotNull() to!: Address;
  }

  test("gives that field's error", () => {
    const parcels = compile([Parcel]);
    expect(errorsOf(parcels.bindSync([{ forms: [''] }, { to: { country: 'US' } }]))).toEqual([
      '[0].to NotNull',
      '[1].zip NotBlank',
    ]);
  });

  test('is skipped where partialOf lets the field be unsent', () => {
    expect(errorsOf(compile(partialOf(Parcel)).bindSync({ zip: '1' }))).toEqual([]);
  });

  test('throws if its own object has no error to explain it', () => {
    class Letter {
      @NotBlank({ when }) zip?: string;
      @Field(Address) to?: Address;
    }
    expect(() => compile([Letter]).bindSync([{ to: {} }, {}])).toThrow("reading 'country'");
  });
});

describe('an async class rule that trips over a missing field', () => {
  const Served = defineConstraint({
    name: 'Served',
    isValid: async (parcel: { to?: Address }) => parcel.to!.country !== 'AQ',
  });
  @Served()
  class Parcel {
    @Field(Address) @NotNull() to!: Address;
  }

  test("gives that field's error", async () => {
    const result = await compile([Parcel]).bind([{}, { to: { country: 'AQ' } }]);
    expect(errorsOf(result)).toEqual(['[0].to NotNull', '[1] Served']);
  });

  test('is skipped where partialOf lets the field be unsent', async () => {
    expect(errorsOf(await compile(partialOf(Parcel)).bind({}))).toEqual([]);
  });

  test('rejects if its object has no error to explain it', async () => {
    @Served()
    class Letter {
      @Field(Address) to?: Address;
    }
    await expect(compile(Letter).bind({})).rejects.toThrow("reading 'country'");
  });
});
