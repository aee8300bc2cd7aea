import {
  anyOf,
  cascading,
  CompositeValidator,
  createBinding,
  type DataBinder,
  Field,
  type FieldType,
  InitBinder,
  mapOf,
  omitOf,
  partialOf,
  Validator,
} from 'express-databinder';
import { describe, expect, test } from 'vitest';
import { echo, serve } from '../support/http';
import { captureWarnings } from '../support/results';

class User {
  @Field(String) name?: string;
  @Field(String) role?: string;
}
const notTaken = Object.assign(
  Validator.forInstanceOf(User, (_, errors) => errors.reject('taken')),
  { name: 'notTaken' },
);

function controllerFor(init: (binder: DataBinder) => void) {
  class Users {
    @InitBinder(User) users(binder: DataBinder) {
      init(binder);
    }
  }
  return createBinding().controller(new Users());
}
const protect = (binder: DataBinder) => {
  binder.setDisallowedFields('role');
  binder.addValidators(notTaken);
};

describe.each([
  ['@InitBinder(User)', () => controllerFor(protect)],
  ['an app', () => createBinding({ initBinder: protect })],
  ['a controller', () => createBinding().controller({ initBinder: protect })],
])('what %s asks for a class that a route only nests', (_, binding) => {
  test.each<[string, FieldType]>([
    ['user', { user: User }],
    ['user', { user: partialOf(User) }],
    ['user', { user: anyOf(String, User) }],
    ['items[*]', { items: [User] }],
    ['team.byId[*]', { team: { byId: mapOf(User) } }],
  ])('gets one warning that names %s and the fixes', (path, type) => {
    const warnings = captureWarnings();
    binding().body(type);
    expect(warnings).toHaveLength(1);
    expect(warnings[0]).toContain(`Call setDisallowedFields('${path}.role') for the route.`);
    expect(warnings[0]).toMatch(/notTaken does not run on .* cascading\(validator\)/);
  });

  test('still does not apply', async () => {
    const app = serve((routes) => routes.post('/', binding().body({ user: User }), echo));
    const response = await app.post('/').send({ user: { role: 'admin' } });
    expect([response.status, response.text]).toEqual([200, expect.stringContaining('admin')]);
  });

  test('gets no warning once the route sees to it', () => {
    const warnings = captureWarnings();
    const { body } = binding();
    const validators = [cascading(notTaken)];
    body(User);
    body([User]);
    body({ user: User }, { validators, initBinder: (one) => one.setDisallowedFields('user.role') });
    body({ user: User }, { validators, initBinder: (one) => one.setAllowedFields('user.name') });
    body({ user: User, id: String }, { initBinder: (one) => one.setDisallowedFields('user') });
    body({ user: omitOf(User, ['role']) }, { validators: [new CompositeValidator(validators)] });
    expect(warnings).toEqual([]);
  });
});

test.each([
  ['setAllowedFields', 'name', "setDisallowedFields('user.role')"],
  ['setRequiredFields', 'name', "setRequiredFields('user.name')"],
] as const)('%s in @InitBinder(User) gets a warning too', (method, field, fix) => {
  const warnings = captureWarnings();
  controllerFor((binder) => binder[method](field)).body({ user: User });
  expect(warnings).toEqual([expect.stringContaining(`${method} does not apply`)]);
  expect(warnings[0]).toContain(fix);
});

test('a class that nests itself gets the warning', () => {
  class Employee {
    @Field(String) role?: string;
    @Field(() => Employee) manager?: Employee;
  }
  const warnings = captureWarnings();
  createBinding({ initBinder: (binder) => binder.setDisallowedFields('role') }).body(Employee);
  expect(warnings).toEqual([expect.stringContaining("setDisallowedFields('manager.role')")]);
});

test('a validator for every class, or a method that throws, gets none', () => {
  const warnings = captureWarnings();
  createBinding({ validators: [{ supports: () => true, validate() {} }] }).body({ user: User });
  controllerFor(() => {
    throw new Error('Not ready');
  }).body({ user: User });
  expect(warnings).toEqual([]);
});
