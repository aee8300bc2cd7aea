import express from 'express';
import {
  body,
  type Class,
  dtoOf,
  Field,
  type FieldType,
  Integer,
  operation,
  partialOf,
  pickOf,
  Schema,
  toOpenApi,
} from 'express-databinder';
import { expect, it } from 'vitest';
import { echo } from '../../support/http';
import { captureWarnings } from '../../support/results';

const User = dtoOf('User', { name: String });
const Order = dtoOf('Order', { id: Integer });

function schemasOf(...types: FieldType[]) {
  const app = express();
  types.forEach((type, index) =>
    app.get(`/${index}`, operation({ responses: { 200: type } }), echo),
  );
  return toOpenApi(app, { info: { title: 'Store', version: '1' } }).components.schemas;
}
const namesOf = (...types: FieldType[]) => Object.keys(schemasOf(...types)).sort();

function pageOf<T extends object>(item: Class<T>) {
  @Schema({ name: `${item.name}Page` })
  class Page {
    @Field([item]) items: T[] = [];
  }
  return Page;
}

it('names each use of a generic class', () => {
  const warnings = captureWarnings();
  expect(namesOf(pageOf(User), pageOf(Order))).toEqual(['Order', 'OrderPage', 'User', 'UserPage']);
  expect(warnings).toEqual([]);
});

it('takes the name from dtoOf too, and keeps it out of the schema', () => {
  const Tag = dtoOf('Tag', {}, Schema({ name: 'Label', description: 'A label.' }));
  expect(schemasOf(Tag)).toEqual({
    Label: { type: 'object', description: 'A label.', properties: {} },
  });
});

it('names a derived class after its source, and a subclass after itself', () => {
  const Page = pageOf(User);
  class LastPage extends Page {}
  expect(namesOf(partialOf(pickOf(Page, ['items'])), pickOf(Page, []), LastPage)).toEqual([
    'LastPage',
    'PartialUserPage',
    'User',
    'UserPageSubset',
  ]);
});

it('warns once of different classes with one name', () => {
  const warnings = captureWarnings();
  expect(namesOf(User, dtoOf('User', { id: Integer }), [User])).toEqual(['User', 'UserResponse']);
  expect(warnings).toEqual([
    'toOpenApi: 2 different classes are called User, so their components are User, UserResponse. ' +
      'Name each with @Schema({ name }).',
  ]);
});

it('does not warn of two uses of a class, of equal classes, or of names that it has made up', () => {
  const warnings = captureWarnings();
  const Page = pageOf(User);
  const app = express().post('/', operation({ responses: { 200: Page } }), body(Page), echo);
  expect(toOpenApi(app, { info: { title: '', version: '' } }).components.schemas).toHaveProperty(
    'UserPageResponse',
  );
  schemasOf(
    Page,
    pageOf(User),
    { a: String },
    { b: String },
    pickOf(User, []),
    pickOf(User, ['name']),
  );
  expect(warnings).toEqual([]);
});

it('refuses a name on a field, and one that OpenAPI does not allow', () => {
  expect(() => {
    class Note {
      @Schema({ name: 'Title' }) @Field(String) title?: string;
    }
    return Note;
  }).toThrow(/@Schema\(\{ name \}\) cannot be used on the field .*title, only on a class/);
  for (const name of ['Page<User>', '', 1])
    expect(() => Schema({ name } as never)).toThrow('allows only a name');
});
