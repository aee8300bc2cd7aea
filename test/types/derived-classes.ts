// Compiled with legacy and with standard decorators, and never run.
import {
  compile,
  Field,
  intersectionOf,
  type Json,
  Size,
  type PartialOf,
  partialOf,
  type UploadedFile,
} from 'express-databinder';
import { expectTypeOf } from 'vitest';

class Address {
  city!: string;
  note!: string | null;
}
class Customer {
  name!: string | null;
  born!: Date;
  photo!: UploadedFile;
  extra!: Json;
  home!: Address | null;
  former!: Address[];
  byLabel!: Record<string, Address>;
}

const deep = new (partialOf(Customer, { deep: true }))();
type PartialAddress = { city?: string; note?: string | null };
expectTypeOf(deep).toEqualTypeOf<{
  name?: string | null;
  born?: Date;
  photo?: UploadedFile;
  extra?: Json;
  home?: PartialAddress | null;
  former?: Address[];
  byLabel?: Record<string, PartialAddress>;
}>();
expectTypeOf(deep).toEqualTypeOf<PartialOf<Customer, true>>();

const withoutNulls = new (partialOf(Customer, { nulls: 'ignore' }))();
expectTypeOf(withoutNulls.name).toEqualTypeOf<string | undefined>();
expectTypeOf(withoutNulls.home).toEqualTypeOf<Address | undefined>();
expectTypeOf(withoutNulls.extra).toEqualTypeOf<Exclude<Json, null> | undefined>();

class Patch extends partialOf(Customer, { deep: true, nulls: 'ignore' }) {}
expectTypeOf(new Patch().home).toEqualTypeOf<{ city?: string; note?: string } | undefined>();
expectTypeOf(new (partialOf(Address, {}))()).toEqualTypeOf<PartialAddress>();

class Tree {
  label!: string;
  parent?: Tree;
}
expectTypeOf(new (partialOf(Tree, { deep: true }))().parent?.parent?.label).toEqualTypeOf<
  string | undefined
>();

// @ts-expect-error no such option
partialOf(Customer, { depth: true });
// @ts-expect-error no such value
partialOf(Customer, { nulls: 'skip' });

class Both extends intersectionOf(Address, Tree) {}
expectTypeOf(compile(intersectionOf(Address, Tree)).bindSync({}).orThrow()).toEqualTypeOf<
  Address & Tree
>();
expectTypeOf(new Both().label).toEqualTypeOf<string>();
// @ts-expect-error it takes two classes
intersectionOf(Address);

export class Setters {
  @Field(String) @Size({ min: 8 }) set password(_text: string) {}
  // @ts-expect-error a number has no size
  @Size({ min: 8 }) set age(_years: number) {}
}
