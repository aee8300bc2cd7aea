import {
  compile,
  Field,
  intersectionOf,
  NotBlank,
  partialOf,
  pickOf,
  Size,
} from 'express-databinder';
import { expect, test } from 'vitest';
import { errorsOf } from '../support/results';

class User {
  @Field(String) name = 'nobody';
  @NotBlank() accessor role = 'member';
  @Field(String) @Size({ min: 8 }) set password(_text: string) {}
}
class Paging {
  @Field(Number) accessor page = 1;
}

test('an auto-accessor has no default where it is unsent or left out', () => {
  const patches = compile(partialOf(User));
  expect(patches.bindSync({}).orThrow().role).toBeUndefined();
  expect(patches.bindSync({ role: 'admin' }).orThrow().role).toBe('admin');
  expect(errorsOf(patches.bindSync({ role: '', password: 'x' })).sort()).toEqual([
    'password Size',
    'role NotBlank',
  ]);
  expect(new (pickOf(User, ['name']))()).toHaveProperty('role', undefined);
});

test('the auto-accessors of both classes work in an intersection', () => {
  const { role, page } = compile(intersectionOf(Paging, User))
    .bindSync({ role: 'admin' })
    .orThrow();
  expect([role, page]).toEqual(['admin', 1]);
});
