import {
  BindingResult,
  type BinderOptions,
  compile,
  createBinding,
  createMessageSource,
  DataBinder,
  DefaultMessageCodesResolver,
  dtoOf,
  enumOf,
  form,
  Integer,
  mapOf,
  optional,
  Pattern,
  Size,
} from 'express-databinder';
import { describe, expect, it } from 'vitest';
import { echo, problemsOf, serve } from '../support/http';

// Situations from Spring's tests of DataBinder, WebRequestDataBinder and SpringValidatorAdapter.

const Spouse = dtoOf('Spouse', { name: optional(String) });
const Person = dtoOf('Person', {
  name: optional(String),
  title: optional(String),
  age: optional(Integer),
  height: optional(Number),
  member: optional(Boolean),
  size: optional(enumOf(['S', 'M'])),
  tags: optional([String]),
  notes: optional(mapOf(String)),
  spouse: optional(Spouse),
  friends: optional([Spouse]),
});

/** The bound object, or else its errors. */
async function outcomeOf(sent: string, options: BinderOptions = {}, path = '/') {
  const client = serve((app) => app.post('/', form(Person, options), echo));
  const response = await client.post(path).send(sent);
  return response.status === 200 ? response.body : problemsOf(response);
}
const configured = (initBinder: (binder: DataBinder) => void) => ({ initBinder });
const requiring = configured((binder) => binder.setRequiredFields('name', 'age', 'spouse.name'));

describe('as in Spring', () => {
  it.each<[string, object, BinderOptions?]>([
    ['name=Ann&age=032&other=x', { name: 'Ann', age: 32 }],
    ['age=32x', ['age typeMismatch']],
    ['member=on&spouse.name=Bo', { member: true, spouse: { name: 'Bo' } }],
    ['_member=visible', { member: false }, { unknownFields: 'reject' }],
    ['_member=visible&member=on', { member: true }],
    ['tags=a&tags=b,c&size=M', { tags: ['a', 'b,c'], size: 'M' }],
    [
      'name=a&title=b&age=x',
      { name: 'a', title: 'b' },
      configured((binder) => binder.setAllowedFields('nam*', '*itle')),
    ],
    [
      "notes[a]=1&notes['b']=2&notes[c]=3",
      { notes: { b: '2' } },
      configured((binder) => binder.setDisallowedFields("notes['a']", 'notes[c]')),
    ],
    [
      "notes['a']=1",
      ['notes[b] required'],
      configured((binder) => binder.setRequiredFields('notes[a]', "notes['b']")),
    ],
    [
      'name=&age=&spouse.name=+',
      ['name required', 'age required', 'spouse.name required'],
      { ...requiring, emptyAsNull: true, trimStrings: true },
    ],
    [
      'friends[0].name=a&name=a',
      { name: 'a', friends: [{ name: 'A' }] },
      configured((binder) =>
        binder.registerConverter('friends.name', (text) => String(text).toUpperCase()),
      ),
    ],
  ])('%s gives %j', async (sent, outcome, options) => {
    expect(await outcomeOf(sent, options)).toEqual(outcome);
  });

  it('an empty field is the nested object, or else the whole', () => {
    const errors = new BindingResult(new Person());
    errors.rejectValue('', 'whole');
    errors.setNestedPath('spouse.');
    errors.rejectValue('', 'absent');
    expect([errors.getGlobalError()?.code, errors.getFieldError()?.field]).toEqual([
      'whole',
      'spouse',
    ]);
  });
});

describe('unlike in Spring, as the manual says', () => {
  it.each<[string, object, BinderOptions?]>([
    ['age=0x10', ['age typeMismatch']],
    ['age=1+2', ['age typeMismatch']],
    ['height=1,2', ['height typeMismatch']],
    ['Title=a', ['Title unknownField']],
    ['name=a&name=b', ['name typeMismatch']],
    ['friends[4].name=a', { friends: [{ name: 'a' }] }],
    ['!name=anonymous', {}],
    ['spouse=1&spouse.name=Ann', ['spouse typeMismatch']],
    ['size=+M', ['size typeMismatch']],
    ['size=+M', { size: 'M' }, { trimStrings: true }],
    ['name=&age=1&spouse.name=+', { name: '', age: 1, spouse: { name: ' ' } }, requiring],
    ['age=', {}, configured((binder) => binder.registerConverter('age', () => 99))],
  ])('%s gives %j', async (sent, outcome, options) => {
    expect(await outcomeOf(sent, options)).toEqual(outcome);
  });

  it("a form leaves the query alone, and so does an app's field list", async () => {
    expect(await outcomeOf('name=a', {}, '/?age=3')).toEqual({ name: 'a' });
    const { query } = createBinding(configured((binder) => binder.setDisallowedFields('age')));
    const client = serve((app) => app.get('/', query(Person), (req, res) => res.json(req.query)));
    await client.get('/?age=3').expect({ age: 3 });
  });

  it('the code has no prefix', () => {
    const messageCodesResolver = new DefaultMessageCodesResolver({ prefix: 'errors.' });
    const error = compile(Person, { messageCodesResolver }).bindSync({ age: 'x' }).getFieldError();
    expect([error?.getCode(), error?.getCodes().at(-1)]).toEqual([
      'typeMismatch',
      'errors.typeMismatch',
    ]);
  });

  it('the arguments of @Size are in the same order, and @Pattern has no flags among its own', () => {
    const pin = optional(String, Size({ min: 4, max: 6 }), Pattern({ regexp: /\d+/ }));
    const en = { Size: '{0}: {2} to {1}', Pattern: '{1} {regexp}', pin: 'PIN' };
    const source = createMessageSource({ messages: { en } });
    const errors = compile({ pin }).bindSync({ pin: 'a' }).getAllErrors();
    expect(errors.map((error) => source.getMessage(error))).toEqual(['PIN: 4 to 6', '\\d+ \\d+']);
  });
});
