import {
  type DataBinder,
  Default,
  defineConstraint,
  dtoOf,
  Each,
  Field,
  group,
  GroupSequence,
  Integer,
  Json,
  mapOf,
  Min,
  Normalize,
  NotBlank,
  oneOf,
  optional,
  AssertTrue,
  UUID,
} from 'express-databinder';
import { describe, expect, test, vi } from 'vitest';
import { Address, frozen, type Untyped, update } from './support';

const blocking = (...fields: string[]) => ({
  initBinder: (binder: DataBinder) => binder.setDisallowedFields(...fields),
});
const lowerKeys = () =>
  Normalize((map: Untyped): Untyped =>
    Object.fromEntries(Object.entries(map).map(([key, value]) => [key.toLowerCase(), value])),
  );

describe('what a normalizer changes', () => {
  const type = { prices: optional(mapOf(Integer), Each(Min(0)), lowerKeys()) };

  test('is checked, and the rest is still forgiven', async () => {
    const stored = frozen({ prices: { eur: -1, usd: -1 } });
    const { problems } = await update(type, stored, { prices: { EUR: -999 } });
    expect(problems).toEqual(['prices[eur] Min']);
  });

  test('is listed', async () => {
    const stored = { prices: { eur: 1, USD: 2, nok: 3 } };
    const { value, updated } = await update(type, stored, { prices: { EUR: 5 } });
    expect(value.prices).toEqual({ eur: 5, usd: 2, nok: 3 });
    expect(updated).toEqual(['prices[EUR]', 'prices[eur]', 'prices[usd]', 'prices[USD]']);
  });

  test('does not show a stored key or value in an error', async () => {
    const stored = { prices: { SECRET: -7777 } };
    const { problems, response } = await update(type, stored, { prices: { a: 1 } });
    expect(problems).toEqual(['prices Min']);
    expect(response.text).not.toMatch(/secret|7777/i);
  });

  test('is not looked up if it has an error under a key that is not shown', async () => {
    const isValid = vi.fn(async (_price: unknown) => true);
    const Offered = defineConstraint({ name: 'Offered', async: true, isValid });
    const checked = { prices: optional(mapOf(Integer), Each(Min(0), Offered()), lowerKeys()) };
    const { problems } = await update(checked, { prices: { USD: -1 } }, { prices: { a: 1 } });
    expect([problems, isValid.mock.calls.map(([price]) => price)]).toEqual([['prices Min'], [1]]);
  });

  test.each([{ prices: { eur: 1 } }, { prices: { usd: 1 } }, {}])(
    'cannot be a blocked entry of %j',
    async (stored) => {
      const send = (prices: object) => update(type, stored, { prices }, blocking('prices[eur]'));
      expect((await send({ EUR: 5 })).problems).toEqual(['prices notReplaceable']);
      expect((await send({ NOK: 5 })).value.prices).toEqual({ ...stored.prices, nok: 5 });
    },
  );

  test('cannot be a blocked field under a named key, which may have its default', async () => {
    const Price = dtoOf('Price', { net: Integer, cost: optional(Integer, { default: 0 }) });
    const nested = { prices: optional(mapOf(Price), lowerKeys()) };
    const send = (prices: object) => update(nested, {}, { prices }, blocking('prices[eur].cost'));
    expect((await send({ EUR: { net: 1, cost: 9 } })).problems).toEqual(['prices notReplaceable']);
    expect((await send({ eur: { net: 1 } })).value.prices).toEqual({ eur: { net: 1, cost: 0 } });
  });

  test('is nothing if it only copies', async () => {
    const Event = dtoOf('Event', { name: String, at: Date, tags: [String], data: Json });
    const copying = {
      event: optional(
        Event,
        Normalize((one: Untyped) => structuredClone(one)),
      ),
    };
    const stored = { event: { name: 'a', at: new Date(0), tags: ['x'], data: { a: [{ b: 1 }] } } };
    const options = blocking('event.at', 'event.tags', 'event.data');
    const { updated } = await update(copying, stored, { event: { name: 'b' } }, options);
    expect(updated).toEqual(['event.name']);
  });
});

describe('what a setter assigns to another field', () => {
  class Post {
    #title?: string;
    @Field(String) set title(title: string | undefined) {
      this.#title = title;
      this.slug = title?.replace(/\W/g, '');
    }
    get title() {
      return this.#title;
    }
    @Field(String) @NotBlank() slug?: string;
    @Field(Integer) likes?: number;
  }
  const stored = frozen({ title: 'Old', slug: ' ' });

  test('is checked and listed', async () => {
    expect((await update(Post, stored, { title: '?' })).problems).toEqual(['slug NotBlank']);
    expect((await update(Post, stored, { title: 'New' })).updated).toEqual(['title', 'slug']);
  });

  test('cannot be blocked', async () => {
    const { problems } = await update(Post, stored, { title: 'New' }, blocking('slug'));
    expect(problems).toEqual(['slug notReplaceable']);
  });

  test('stays as it is stored if the setter was not sent', async () => {
    const { value, updated } = await update(Post, stored, { likes: 1 }, blocking('slug'));
    expect([value.title, value.slug, updated]).toEqual(['Old', ' ', ['likes']]);
  });

  test('is checked although the same object is forgiven elsewhere', async () => {
    const Known = defineConstraint({ name: 'Known', isValid: (city) => city !== 'Atlantis' });
    const Place = dtoOf('Place', { city: optional(String, Known()) });
    class Order {
      @Field(Place) billing?: InstanceType<typeof Place>;
      @Field(Place) shipping?: InstanceType<typeof Place>;
      @Field(Boolean) set same(_same: boolean) {
        this.shipping = this.billing;
      }
    }
    const order = { billing: { city: 'Atlantis' }, shipping: { city: 'Mo' } };
    expect((await update(Order, order, { same: true })).problems).toContain('shipping.city Known');
  });

  test('is nothing if a setter without a getter gets a merged map', async () => {
    class Prices {
      @Field(mapOf(Integer)) set all(_all: Record<string, number>) {}
    }
    const patch = { all: { usd: 2 } };
    const { updated } = await update(Prices, { all: { eur: 1 } }, patch, blocking('all[eur]'));
    expect(updated).toEqual(['all[usd]']);
  });

  test('is copied before a patch is merged into it', async () => {
    const preset = { seats: 5 };
    class Account {
      @Field(String) set plan(_name: string) {
        this.limits = preset;
      }
      @Field(mapOf(Integer)) limits?: Record<string, number>;
    }
    const { value } = await update(Account, {}, { plan: 'team', limits: { disks: 2 } });
    expect([value.limits, preset]).toEqual([{ seats: 5, disks: 2 }, { seats: 5 }]);
  });
});

describe('a stored object that is in two places', () => {
  test('changes in one Json field only', async () => {
    const shared = { a: 1 };
    const stored = { open: { inner: shared }, closed: { inner: shared } };
    const patch = { open: { inner: { a: 2 } } };
    const { value } = await update({ open: Json, closed: Json }, stored, patch, blocking('closed'));
    expect(value).toEqual({ open: { inner: { a: 2 } }, closed: { inner: { a: 1 } } });
  });

  test('cannot be reached through a cycle where it is blocked', async () => {
    class Member {
      @Field(String) role?: string;
      @Field(() => Member) deputy?: Member;
    }
    const stored = Object.assign(new Member(), { role: 'user' });
    stored.deputy = stored;
    const initBinder = (binder: DataBinder) => binder.setAllowedFields('deputy');
    const { problems } = await update(
      Member,
      stored,
      { deputy: { role: 'admin' } },
      { initBinder },
    );
    expect(problems).toEqual(['role notReplaceable']);
  });
});

describe('a forgiven error', () => {
  const id = '123e4567-e89b-42d3-a456-426614174000';
  const Later = group('Later');

  test('guards the async rules of its own field only', async () => {
    const lookUp = vi.fn(async (_id: unknown) => false);
    const Exists = defineConstraint({ name: 'Exists', async: true, isValid: lookUp });
    const reference = () => optional(String, UUID(), Exists());
    const type = { owner: reference(), team: reference(), name: optional(String) };
    expect((await update(type, { owner: 'old' }, { name: 'a' })).response.status).toBe(200);
    const { problems } = await update(type, { owner: 'old', team: 'old' }, { team: id });
    expect(problems).toEqual(['team Exists']);
    expect(lookUp.mock.calls.map(([value]) => value)).toEqual([id]);
  });

  test('guards the later groups of its own field only', async () => {
    const lookUp = vi.fn((_id: unknown) => false);
    const Exists = defineConstraint({ name: 'Exists', isValid: lookUp });
    @GroupSequence([Default, Later])
    class Task {
      @Field(String) @UUID() @Exists({ groups: [Later] }) owner?: string;
      @Field(String) @UUID() @Exists({ groups: [Later] }) team?: string;
    }
    expect((await update(Task, { owner: 'old' }, { team: id })).problems).toEqual(['team Exists']);
    expect(lookUp.mock.calls.map(([value]) => value)).toEqual([id]);
  });

  test('does not guard the rules of a map that the patch has changed', async () => {
    const Few = defineConstraint({ name: 'Few', isValid: async () => false });
    const type = { counts: optional(mapOf(Integer), Each(Min(0)), Few()) };
    const { problems } = await update(type, { counts: { a: -1 } }, { counts: { b: 1 } });
    expect(problems).toEqual(['counts Few']);
  });

  test('explains a getter that throws in an unchanged object', async () => {
    class Name {
      @NotBlank() text!: string;
      @AssertTrue() get isShort() {
        return this.text.length < 9;
      }
    }
    const { response } = await update({ name: Name, age: Integer }, { name: {} }, { age: 1 });
    expect(response.status).toBe(200);
  });
});

test('null removes a key of a map of Json', async () => {
  const stored = frozen({ a: 1, b: { c: 2 } });
  const { value, updated } = await update(mapOf(Json), stored, { a: null, d: [null] });
  expect([value, updated]).toStrictEqual([{ b: { c: 2 }, d: [null] }, ['[a]', '[d]']]);
});

test('another tag of the same class is listed', async () => {
  const type = { to: oneOf('kind', { home: Address, work: Address }) };
  const stored = { to: { kind: 'home', city: 'Mo' } };
  expect((await update(type, stored, { to: { kind: 'work' } })).updated).toEqual(['to.kind']);
});

test("a row's own __proto__ stays a key of its copy", async () => {
  const { value } = await update(Address, JSON.parse('{"city":"Mo","__proto__":{"a":1}}'), {});
  expect([value instanceof Address, Object.hasOwn(value, '__proto__')]).toEqual([true, true]);
});
