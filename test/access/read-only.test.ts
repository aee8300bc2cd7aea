import {
  anyOf,
  AssertTrue,
  compile,
  ConstraintViolationException,
  DataBinder,
  defineConstraint,
  dtoOf,
  type Errors,
  Field,
  FieldsMatch,
  form,
  Integer,
  intersectionOf,
  mapOf,
  Min,
  NotBlank,
  NotNull,
  omitOf,
  oneOf,
  optional,
  partialOf,
  pickOf,
  query,
  required,
  serialize,
  toJsonSchema,
  UploadedFile,
  Valid,
  validate,
  Validated,
  validateProperty,
  ValidationUtils,
  Validator,
} from 'express-databinder';
import { describe, expect, it, vi } from 'vitest';
import { documentOf, schemasOf } from '../support/documents';
import { echo, postJson, problemsOf, serve } from '../support/http';
import { captureWarnings, errorsOf } from '../support/results';
import { sendThrough, SOURCES } from '../support/sources';

class Note {
  @Field(Integer, { readOnly: true, required: true }) @NotNull() @Min(1) id!: number;
  @Field(String, { readOnly: true }) state = 'draft';
  @NotBlank() title!: string;
}
const NOTE_FIELDS = {
  id: required(Integer, NotNull(), Min(1), { readOnly: true }),
  state: optional(String, { readOnly: true, default: 'draft' }),
  title: required(String, NotBlank()),
};
const sent = { id: 7, state: 'published', title: 'Hi' };
const kept = { state: 'draft', title: 'Hi' };

describe('input', () => {
  describe.each([
    ['decorators', Note],
    ['dtoOf', dtoOf('Note', NOTE_FIELDS)],
    ['plain fields', NOTE_FIELDS],
  ])('declared with %s', (_, type) => {
    it.each(SOURCES.filter((source) => source !== 'params'))(
      'ignores and lists a value from %s',
      async (source) => {
        const values = { id: 'not a number', state: 'published', title: 'Hi' };
        const { value, suppressed } = await sendThrough(source, type, values);
        expect(value).toEqual(kept);
        expect(suppressed?.sort()).toEqual(['id', 'state']);
      },
    );

    it('is never required', () => {
      const result = compile(type, { requiredByDefault: true }).bindSync({ title: 'Hi' });
      expect(result.orThrow()).toEqual(kept);
      expect(result.getSuppressedFields()).toEqual([]);
    });
  });

  it.each(['ignore', 'reject-misspelled', 'reject'] as const)(
    'is no error under unknownFields: %s',
    (unknownFields) => {
      const result = compile(Note, { unknownFields }).bindSync(sent);
      expect(result.orThrow()).toEqual(kept);
      expect(result.getSuppressedFields()).toEqual(['id', 'state']);
    },
  );

  it('ignores null too', () => {
    expect(compile(Note).bindSync({ title: 'Hi', state: null }).orThrow()).toEqual(kept);
  });

  it.each([[['id', 'state', 'title']], [['*']]])('is not opened by the allow-list %j', (paths) => {
    const initBinder = (binder: DataBinder) => binder.setAllowedFields(...paths);
    expect(compile(Note, { initBinder }).bindSync(sent).orThrow()).toEqual(kept);
  });

  it('is no error where an allow-list leaves it out', () => {
    const initBinder = (binder: DataBinder) => binder.setAllowedFields('title');
    const binder = compile(Note, { initBinder, unknownFields: 'reject' });
    expect(binder.bindSync(sent).orThrow()).toEqual(kept);
  });

  it('never reaches a converter or a setter', () => {
    const seen = vi.fn();
    class Page {
      @Field(Integer, { readOnly: true }) id?: number;
      @Field(String, { readOnly: true })
      set slug(value: string) {
        seen(value);
      }
      get slug() {
        return 'own';
      }
    }
    const initBinder = (binder: DataBinder) => binder.registerConverter('id', seen);
    const result = compile(Page, { initBinder }).bindSync({ id: 1, slug: 'sent' });
    expect(result.getSuppressedFields()).toEqual(['id', 'slug']);
    expect(seen).not.toHaveBeenCalled();
  });

  it("is closed in a converter's plain result, and warns of an instance", () => {
    const warnings = captureWarnings();
    const idAfter = (convert: (sent: unknown) => unknown) =>
      compile({ note: Note }, { initBinder: (binder) => binder.registerConverter(Note, convert) })
        .bindSync({ note: { id: 1, title: 'a' } })
        .orThrow().note.id;
    expect(idAfter((sent) => sent)).toBeUndefined();
    expect(warnings).toEqual([]);
    expect(idAfter((sent) => Object.assign(new Note(), sent))).toBe(1);
    expect(warnings).toEqual([expect.stringContaining('to which readOnly does not apply')]);
  });

  it('takes back a getter that a response has shown', () => {
    class Sum {
      @Field(Integer) net = 0;
      @Field(Integer, { readOnly: true })
      get gross() {
        return this.net * 2;
      }
    }
    const written = serialize(Sum, { net: 2 });
    expect(written).toEqual({ net: 2, gross: 4 });
    expect(compile(Sum, { unknownFields: 'reject' }).bindSync(written).orThrow().net).toBe(2);
  });

  it.each(['_done=on', 'tags[0]=x', 'tags[]=x', 'owner.title=x', 'owner={"a"'])(
    'is not reached by the form spelling %s',
    async (text) => {
      class Task {
        @Field(Boolean, { readOnly: true }) done = true;
        @Field([String], { readOnly: true }) tags = ['own'];
        @Field(Note, { readOnly: true }) owner?: Note;
      }
      const client = serve((app) => app.post('/', form(Task, { unknownFields: 'reject' }), echo));
      const response = await client.post('/').type('form').send(text);
      expect(response.body).toEqual({ done: true, tags: ['own'] });
    },
  );

  it('ignores an upload', async () => {
    const type = { scan: optional(UploadedFile, { readOnly: true }), title: String };
    const response = await serve((app) => app.post('/', form(type), echo))
      .post('/')
      .field('title', 'Hi')
      .attach('scan', Buffer.from('bytes'), 'scan.txt');
    expect(response.body).toEqual({ title: 'Hi' });
  });

  it('keeps the value of the object that a DataBinder was given', () => {
    const binder = new DataBinder(Object.assign(new Note(), { id: 1 }));
    binder.bind(sent);
    expect(binder.validateSync().orThrow()).toEqual({ ...kept, id: 1 });
    expect(binder.getBindingResult().getSuppressedFields()).toEqual(['id', 'state']);
  });

  it('holds in nested objects, lists, maps and unions', () => {
    const result = compile({
      one: Note,
      list: [Note],
      map: mapOf(Note),
      either: anyOf(String, Note),
      tagged: oneOf('kind', { note: Note }),
    }).bindSync({
      one: sent,
      list: [sent],
      map: { a: sent },
      either: sent,
      tagged: { ...sent, kind: 'note' },
    });
    expect(result.orThrow()).toEqual({
      one: kept,
      list: [kept],
      map: { a: kept },
      either: kept,
      tagged: { ...kept, kind: 'note' },
    });
    expect(result.getSuppressedFields().filter((path) => path.endsWith('id'))).toEqual([
      'one.id',
      'list[0].id',
      'map[a].id',
      'either.id',
      'tagged.id',
    ]);
  });

  class Retyped extends Note {
    @Field(Integer) override id = 0;
  }
  class Open {
    @Field(Integer) id!: number;
  }
  it.each([
    ['a subclass', class extends Note {}],
    ['a subclass that declares it again', Retyped],
    ['partialOf', partialOf(Note)],
    ['pickOf', pickOf(Note, ['id', 'title'])],
    ['omitOf', omitOf(Note, ['state'])],
    ['intersectionOf', intersectionOf(Note, dtoOf('More', { more: optional(String) }))],
    ['intersectionOf, after a class in which it is open', intersectionOf(Open, Note)],
    ['intersectionOf, before such a class', intersectionOf(Note, Open)],
  ])('holds in %s', (_, type) => {
    const result = compile(type).bindSync({ id: 7, title: 'Hi' });
    expect(result.orThrow()).not.toHaveProperty('id', 7);
    expect(result.getSuppressedFields()).toEqual(['id']);
  });

  it('holds beneath a deep partialOf', () => {
    const type = partialOf(dtoOf('Board', { note: Note }), { deep: true });
    expect(compile(type).bindSync({ note: sent }).orThrow()).toEqual({ note: { title: 'Hi' } });
  });

  it('is opened by a subclass that says readOnly: false', () => {
    class Imported extends Note {
      @Field(Integer, { readOnly: false }) override id = 0;
    }
    expect(compile(Imported).bindSync(sent).orThrow()).toEqual({ ...kept, id: 7 });
  });

  it('needs no type where a constraint gives one', () => {
    class Post {
      @Field({ readOnly: true }) @NotBlank() slug!: string;
    }
    expect(compile(Post).bindSync({ slug: 'x' }).orThrow()).toEqual({});
  });
});

describe('constraints', () => {
  const invalid = () => Object.assign(new Note(), { id: 0, title: 'Hi' });

  it('run in validate and validateProperty', async () => {
    expect(errorsOf(await validate(invalid()))).toEqual(['id Min']);
    expect(errorsOf(await validateProperty(invalid(), 'id'))).toEqual(['id Min']);
  });

  it('run in @Validated', () => {
    class Notes {
      @Validated()
      save(@Valid() _note: Note) {}
    }
    expect(() => new Notes().save(invalid())).toThrow(ConstraintViolationException);
  });

  it('do not run in a DataBinder, also beneath the field', () => {
    class Board {
      @Field(Note, { readOnly: true }) pinned = new Note();
      @Field(Integer, { readOnly: true }) @Min(1) views = 0;
    }
    const binder = new DataBinder(new Board());
    binder.bind({});
    expect(errorsOf(binder.validateSync())).toEqual([]);
  });

  it('skip a getter that needs the field, and keep one that does not', async () => {
    class Booking {
      @Field(Date, { readOnly: true }) @NotNull() created!: Date;
      @Field(Date) @NotNull() starts!: Date;
      @AssertTrue() get startsLater() {
        return this.starts.getTime() > this.created.getTime();
      }
      @AssertTrue() get isRecent() {
        return this.starts.getUTCFullYear() > 2000;
      }
    }
    expect(problemsOf(await postJson(Booking, { starts: '1999-01-01' }))).toEqual([
      'isRecent AssertTrue',
    ]);
  });

  it('drop what a class rule says about the field', () => {
    @FieldsMatch('owner', 'author')
    class Post {
      @Field(String, { readOnly: true }) owner!: string;
      @Field(String) author!: string;
    }
    expect(errorsOf(compile(Post).bindSync({ author: 'Ada' }))).toEqual([]);
  });

  it('skip a class rule that throws for lack of the field, with a warning', () => {
    const warnings = captureWarnings();
    const Owned = defineConstraint({
      name: 'Owned',
      isValid: (post: { owner: string }) => post.owner.length > 0,
    });
    @Owned()
    class Post {
      @Field(String, { readOnly: true }) owner!: string;
    }
    expect(errorsOf(compile(Post).bindSync({}))).toEqual([]);
    expect(warnings).toEqual([expect.stringContaining('@Owned was skipped')]);
  });

  it("drop a validator's error about the field, but not in validate", async () => {
    const validator = Validator.forInstanceOf(Note, (_, errors: Errors) => {
      ValidationUtils.rejectIfEmpty(errors, 'id', 'empty');
      errors.rejectValue('title', 'taken');
    });
    const validators = [validator];
    expect(errorsOf(compile(Note, { validators }).bindSync(sent))).toEqual(['title taken']);
    const note = Object.assign(new Note(), kept);
    expect(errorsOf(await validate(note, { validators }))).toContain('id empty');
  });

  it('are left out by the bean validator that an app delegates to', () => {
    const bean = Validator.forConstraints();
    const delegating = Validator.forInstanceOf(Note, (note, errors) => bean.validate(note, errors));
    const initBinder = (binder: DataBinder) => binder.replaceValidators(delegating);
    expect(errorsOf(compile(Note, { initBinder }).bindSync({ title: ' ' }))).toEqual([
      'title NotBlank',
    ]);
  });
});

describe('output and schemas', () => {
  it('is written', () => {
    expect(serialize(Note, sent)).toEqual(sent);
  });

  it('is left out of toJsonSchema', () => {
    const { properties, required: needed } = toJsonSchema(Note, { requiredByDefault: true });
    expect(Object.keys(properties as object)).toEqual(['title']);
    expect(needed).toEqual(['title']);
  });

  it('is only in the response schema of OpenAPI, with its rules', () => {
    const { request, response } = schemasOf(Note);
    expect(Object.keys(request.properties)).toEqual(['title']);
    expect(response.properties.id).toMatchObject({ type: 'integer', minimum: 1, readOnly: true });
    expect(response.required).toEqual(['id', 'state', 'title']);
  });

  it('is left out of parameters and forms in OpenAPI', () => {
    const { paths, components } = documentOf((app) => app.post('/', query(Note), form(Note), echo));
    const { parameters, requestBody } = paths['/'].post;
    expect(parameters).toMatchObject([{ name: 'title' }]);
    expect(JSON.stringify([requestBody, components])).not.toContain('"state"');
  });

  it('is left out of the input schema of a Standard Schema', () => {
    const { jsonSchema } = compile(Note)['~standard'];
    const schema = jsonSchema.input({ target: 'draft-2020-12' });
    expect(Object.keys(schema.properties as object)).toEqual(['title']);
  });
});
