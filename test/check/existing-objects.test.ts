import {
  cascading,
  defineConstraint,
  Email,
  Field,
  Keys,
  Min,
  NotBlank,
  Size,
  Valid,
  validate,
  validateSync,
  Validator,
} from 'express-databinder';
import { describe, expect, test, vi } from 'vitest';
import { captureWarnings, errorsOf } from '../support/results';

class Person {
  @NotBlank() name?: string;
  @Valid() friends: Person[] = [];
  constructor(name?: string) {
    this.name = name;
  }
}

/** People who are all friends of each other. */
function circleOf<T extends Person>(people: T[]) {
  for (const person of people) person.friends = people;
  return people[0]!;
}

test('no types need to be declared, and lists, sets and maps are entered', async () => {
  class Club {
    @Valid() @Size({ min: 2 }) members = new Set([new Person()]);
    @Valid() @Keys(Size({ max: 1 })) byRole = new Map([['chair', new Person()]]);
    @Min(1) fee: unknown = 0n;
    @Email() contact: unknown = 5;
  }
  expect(errorsOf(await validate(new Club()))).toEqual([
    'members Size',
    'members[0].name NotBlank',
    'byRole[chair] Size',
    'byRole[chair].name NotBlank',
    'fee Min',
    'contact Email',
  ]);
  expect(errorsOf(validateSync([new Person('A'), new Person()]))).toEqual(['[1].name NotBlank']);
});

test("a field's declared type gives its rules to an object literal, and yields to a subclass's", () => {
  class Pupil extends Person {
    @NotBlank() school?: string;
  }
  class Pair {
    @Field(Person) first: Partial<Person> = {};
    @Field(Person) second = new Pupil('A');
  }
  expect(errorsOf(validateSync(new Pair()))).toEqual([
    'first.name NotBlank',
    'second.school NotBlank',
  ]);
});

describe('plain objects, which have no rules,', () => {
  test('bring a warning at the root', () => {
    const warnings = captureWarnings();
    validateSync([{ name: '' }]);
    expect(warnings).toEqual([expect.stringContaining('validateSync was given a plain object')]);
  });

  test('bring a warning in a list marked @Valid', () => {
    const warnings = captureWarnings();
    validateSync(Object.assign(new Person('A'), { friends: [{ name: '' }] }));
    expect(warnings).toEqual([
      expect.stringContaining('Person.friends is marked @Valid, but holds a plain object'),
    ]);
  });
});

describe('cycles and shared objects', () => {
  const many = Array.from({ length: 30 }, (_, index) => `P${index}`);

  test('a cycle is followed once', () => {
    expect(errorsOf(validateSync(circleOf([new Person(), new Person()])))).toEqual([
      'name NotBlank',
      'friends[1].name NotBlank',
    ]);
  });

  test('a shared object is reported under each path', () => {
    const shared = new Person();
    const person = Object.assign(new Person('A'), { friends: [shared, shared] });
    expect(errorsOf(validateSync(person))).toEqual([
      'friends[0].name NotBlank',
      'friends[1].name NotBlank',
    ]);
  });

  test('a cascading validator sees each object of a dense graph once', () => {
    const seen = vi.fn();
    validateSync(circleOf(many.map((name) => new Person(name))), {
      validators: [cascading(Validator.forType(Person, seen))],
    });
    expect(seen).toHaveBeenCalledTimes(30);
  });

  test('an async constraint sees each object of a dense graph once', async () => {
    const asked: string[] = [];
    const Known = defineConstraint({
      name: 'Known',
      isValid: async (name: string) => asked.push(name) > 0,
    });
    class Member extends Person {
      @Known() get login() {
        return this.name;
      }
    }
    await validate(circleOf(many.map((name) => new Member(name))));
    expect(asked.sort()).toEqual(many.toSorted());
  });
});

test('what is no object cannot be validated', () => {
  expect(() => validateSync(undefined as never)).toThrow('Only an object can be validated');
});

test('a promise is refused, as it would always pass', () => {
  expect(() => validateSync(Promise.resolve(new Person()))).toThrow(
    'was given a promise. Await it first.',
  );
});
