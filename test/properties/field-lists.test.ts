import { Ajv2020 } from 'ajv/dist/2020.js';
import * as db from 'express-databinder';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { echo, serve } from '../support/http';

/** One level of a random type: an object with a `next` field, inside some lists and maps. */
const level = fc.record({
  wrappers: fc.array(
    fc.record({
      kind: fc.constantFrom('list', 'map'),
      step: fc.constantFrom('', '[*]', '[]', 'key'),
      key: fc.constantFrom('[k]', "['k']", '["k"]', '.k'),
    }),
    { maxLength: 2 },
  ),
  shape: fc.constantFrom('class', 'subclass', 'partial', 'omit', 'union'),
  wireName: fc.constantFrom('next', 'the_next'),
  spelling: fc.constantFrom('property', 'wire', 'quoted'),
});
type Level = typeof level extends fc.Arbitrary<infer T> ? T : never;

function classOf({ shape, wireName }: Level, next: db.FieldType): db.FieldType {
  const Base = db.dtoOf('Node', {
    next: db.optional(next, { name: wireName }),
    other: db.optional(Boolean),
    unused: db.optional(String),
  });
  if (shape === 'subclass') return class extends Base {};
  if (shape === 'partial') return db.partialOf(Base);
  if (shape === 'omit') return db.omitOf(Base, ['unused']);
  return shape === 'union' ? db.oneOf('kind', { node: Base, bare: { id: db.Integer } }) : Base;
}

/** A type, an input whose innermost `next` is `leaf`, and a spelling of the path to that field. */
function build(levels: readonly Level[], leaf: unknown, asClient: boolean) {
  let type: db.FieldType = String;
  let input = leaf;
  let path = '';
  for (const one of levels) {
    const spelling = asClient ? one.spelling : 'property';
    const name = spelling === 'property' ? 'next' : one.wireName;
    // After a map, a name in brackets is a key.
    const isQuoted = spelling === 'quoted' && one.wrappers.length === 0;
    type = classOf(one, type);
    input = { ...(one.shape === 'union' && { kind: 'node' }), [one.wireName]: input, other: true };
    path = (isQuoted ? `['${name}']` : `.${name}`) + path;
    let isBeforeBracket = false;
    for (const { kind, step, key } of one.wrappers) {
      type = kind === 'list' ? [type] : db.mapOf(type);
      input = kind === 'list' ? [input] : { k: input };
      const own: string = step === 'key' ? (kind === 'map' ? key : '[*]') : step;
      // A step can be left out only directly before a field's name.
      const spelled: string = own === '' && isBeforeBracket ? '[*]' : own;
      isBeforeBracket ||= spelled !== '';
      path = spelled + path;
    }
  }
  return { type, input: input as object, path: path.replace(/^\./, '') };
}

function formOf(value: unknown, path = ''): [string, string][] {
  if (typeof value !== 'object' || value === null) return [[path, String(value)]];
  return Object.entries(value).flatMap(([key, inner]) =>
    formOf(inner, path === '' ? key : `${path}[${key}]`),
  );
}

const levels = fc.array(level, { minLength: 1, maxLength: 3 });
const count = (text: string, word: string) => text.split(word).length - 1;

it('a listed path blocks, allows or requires just its field, and the schema agrees', () => {
  const ajv = new Ajv2020({ strict: false });
  fc.assert(
    fc.property(levels, fc.boolean(), (chosen, codegen) => {
      const { type, input, path } = build(chosen, 'SENT', false);
      const without = JSON.parse(JSON.stringify(build(chosen, undefined, false).input)) as unknown;
      const listing = (method: `set${'Allowed' | 'Disallowed' | 'Required'}Fields`) =>
        db.compile(type, {
          codegen,
          unknownFields: method === 'setAllowedFields' ? 'ignore' : 'reject',
          initBinder: (one) => one[method](path),
        });

      const allowed = JSON.stringify(listing('setAllowedFields').bindSync(input).orThrow());
      expect([count(allowed, 'SENT'), count(allowed, 'other')]).toEqual([1, 0]);

      for (const [method, refused, taken, code] of [
        ['setDisallowedFields', input, without, 'unknownField'],
        ['setRequiredFields', without, input, 'required'],
      ] as const) {
        const binder = listing(method);
        const fits = ajv.compile(binder['~standard'].jsonSchema.input({ target: 'draft-2020-12' }));
        expect(binder.bindSync(refused).getAllErrors()).toMatchObject([{ code }]);
        expect(binder.bindSync(taken).hasErrors()).toBe(false);
        expect([fits(refused), fits(taken)]).toEqual([false, true]);
      }
    }),
    { seed: 7, numRuns: 60 },
  );
});

it("a controller's deny-list keeps a value out, in JSON and in a form, however it is spelled", async () => {
  await fc.assert(
    fc.asyncProperty(levels, fc.boolean(), async (chosen, asForm) => {
      const { type, input, path } = build(chosen, 'SENT', true);
      const { body, form } = db
        .createBinding()
        .controller({ initBinder: (binder) => binder.setDisallowedFields(path) });
      const isForm = asForm && !Array.isArray(input);
      const request = serve((app) =>
        app.post('/', isForm ? form(type as never) : body(type), echo),
      ).post('/');
      const { text } = await request
        .send(isForm ? new URLSearchParams(formOf(input)).toString() : input)
        .expect(200);
      expect([count(text, 'SENT'), count(text, 'other')]).toEqual([0, chosen.length]);
    }),
    { seed: 7, numRuns: 100 },
  );
});
