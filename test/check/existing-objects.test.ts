import {
  cascading,
  defineConstraint,
  Email,
  Field,
  Keys,
  Min,
  NotBlank,
  oneOf,
  Size,
  Valid,
  validate,
  validateSync,
  Validator,
} from 'express-databinder';
import fc from 'fast-check';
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

test('a boolean tag gives an object literal the rules of its class', () => {
  class Reply {
    @Field(oneOf('known', { true: Person, false: class Stranger {} })) sender?: object;
  }
  const check = (sender: object) => errorsOf(validateSync(Object.assign(new Reply(), { sender })));
  expect(check({ known: true })).toEqual(['sender.name NotBlank']);
  expect(check({ known: false })).toEqual([]);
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

  test('so is one that is reached again through a cycle', () => {
    const [root, bad, friend] = [new Person('A'), new Person(), new Person('B')];
    root.friends = [bad, friend, bad];
    bad.friends = [friend];
    friend.friends = [bad];
    expect(errorsOf(validateSync(root))).toEqual([
      'friends[0].name NotBlank',
      'friends[1].friends[0].name NotBlank',
      'friends[2].name NotBlank',
    ]);
  });

  test('any graph gives the errors of a walk along every path without a repeat', () => {
    const walk = (person: Person, path: string, above: Person[]): string[] =>
      above.includes(person)
        ? []
        : [
            ...(person.name ? [] : [`${path}name NotBlank`]),
            ...person.friends.flatMap((friend, index) =>
              walk(friend, `${path}friends[${index}].`, [...above, person]),
            ),
          ];
    const node = fc.tuple(fc.boolean(), fc.array(fc.nat(4), { maxLength: 3 }));
    const property = fc.property(fc.array(node, { minLength: 5, maxLength: 5 }), (nodes) => {
      const people = nodes.map(([isValid]) => new Person(isValid ? 'A' : ''));
      nodes.forEach(([, friends], at) => (people[at]!.friends = friends.map((to) => people[to]!)));
      expect(errorsOf(validateSync(people[0]!))).toEqual(walk(people[0]!, '', []).slice(0, 100));
    });
    fc.assert(property, { seed: 1, numRuns: 500 });
  });

  test('a dense graph with one bad object ends at the error limit', () => {
    const people = [...many.map((name) => new Person(name)), new Person()];
    expect(validateSync(circleOf(people)).getErrorCount()).toBe(100);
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
