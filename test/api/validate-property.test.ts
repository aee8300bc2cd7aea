import { anyOf, Email, Field, NotBlank, Valid, validateProperty } from 'express-databinder';
import { describe, expect, test } from 'vitest';
import { errorsOf } from '../support/results';

class Person {
  @NotBlank() name?: string;
  @Valid() friends: Person[] = [];
  constructor(name?: string) {
    this.name = name;
  }
}

class User {
  @NotBlank() name?: string;
  @NotBlank() @Email() email?: string;
}

describe('validateProperty', () => {
  const person = Object.assign(new Person(), { friends: [new Person()] });

  test('follows a path, and does not look beneath the field', async () => {
    expect(errorsOf(await validateProperty(person, 'friends[0].name'))).toEqual([
      'friends[0].name NotBlank',
    ]);
    expect(errorsOf(await validateProperty(person, 'friends'))).toEqual([]);
  });

  test('throws for a field that is not there', async () => {
    await expect(validateProperty(person, 'nmae' as 'name')).rejects.toThrow(
      'Person has no field "nmae"',
    );
  });
});

test('validateProperty reports one field alone', async () => {
  expect(errorsOf(await validateProperty(new User(), 'name'))).toEqual(['name NotBlank']);
});

test('a path into a union is checked only if the value is the member that has it', async () => {
  class Post {
    @Field(anyOf(String, User)) author?: string | User;
  }
  const check = async (author?: string | User, path: `author.${string}` = 'author.name') =>
    errorsOf(await validateProperty(Object.assign(new Post(), { author }), path));
  expect(await check(new User())).toEqual(['author.name NotBlank']);
  expect(await check('Ada')).toEqual([]);
  expect(await check()).toEqual([]);
  await expect(check('Ada', 'author.nmae')).rejects.toThrow('nmae');
});
