import { Email, NotBlank, Valid, validateProperty } from 'express-databinder';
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
