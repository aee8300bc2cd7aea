import express, { type RequestHandler } from 'express';
import {
  bind,
  body,
  bound,
  createBinding,
  dtoOf,
  form,
  getBindingResult,
  Integer,
  NotBlank,
  optional,
  query,
  required,
  UploadedFile,
  Validator,
} from 'express-databinder';
import { describe, expect, it } from 'vitest';
import { echo, problemsOf, serve } from '../support/http';

const Note = dtoOf('Note', { text: required(String, NotBlank()), stars: optional(Integer) });
const URLENCODED = 'application/x-www-form-urlencoded';

describe.each<[string, RequestHandler[]]>([
  ['no parser', []],
  ["Express's parsers", [express.json(), express.urlencoded({ extended: false }), express.text()]],
])('after %s', (_, earlier) => {
  const post = (...binders: unknown[]) =>
    serve((app) =>
      app.post('/', ...earlier, ...(binders as RequestHandler[]), (req, res) => {
        res.json({ body: req.body === undefined ? 'absent' : req.body });
      }),
    ).post('/');

  describe('an optional body', () => {
    const binder = body(Note, { optional: true });

    it.each([undefined, 'application/json', URLENCODED])(
      'is undefined if nothing is sent, with the Content-Type %s',
      async (type) => {
        for (const one of [binder, form(Note, { optional: true })]) {
          const response = await post(one).set(type ? { 'Content-Type': type } : {});
          expect(response.body).toEqual({ body: 'absent' });
        }
      },
    );

    it('is undefined if it is chunked and has no chunks', async () => {
      const response = await post(binder).type('json').set('Transfer-Encoding', 'chunked');
      expect(response.body).toEqual({ body: 'absent' });
    });

    it('is checked if it is sent', async () => {
      expect((await post(binder).send({ text: 'a' })).body).toEqual({ body: { text: 'a' } });
      expect(problemsOf(await post(binder).send({}))).toEqual(['text required']);
      expect(problemsOf(await post(binder).type('json').send('{'))).toEqual(['malformedBody']);
      expect(problemsOf(await post(binder).type('text').send('a'))).toEqual([
        'unsupportedMediaType',
      ]);
    });

    it('is still missing for a further binder that needs one', async () => {
      expect(problemsOf(await post(binder, body(Note)))).toEqual(['missingBody']);
    });
  });

  describe('consumes', () => {
    const consumes = ['application/json', URLENCODED, 'Multipart/Form-Data'];
    const binder = body(Note, { consumes, strict: true });
    const note = { text: 'a', stars: 5 };

    it('reads JSON as JSON and forms as forms', async () => {
      expect((await post(binder).send(note)).body.body).toEqual(note);
      expect((await post(binder).type('form').send(note)).body.body).toEqual(note);
      expect((await post(binder).field(note)).body.body).toEqual(note);
      expect(problemsOf(await post(binder).send({ text: 'a', stars: '5' }))).toEqual([
        'stars typeMismatch',
      ]);
      expect(problemsOf(await post(binder).send('text=+'))).toEqual(['text NotBlank']);
    });

    it('refuses any other type, and names the ones that it takes', async () => {
      const narrow = body(Note, { consumes: [URLENCODED, 'application/csp-report'] });
      for (const response of [await post(narrow).send(note), await post(narrow).field(note)]) {
        expect([response.status, response.body.errors[0].message]).toEqual([
          415,
          `The request body must be sent as ${URLENCODED}, application/csp-report.`,
        ]);
      }
    });

    it.each(['text/plain', 'application/csp-report'])('reads %s as JSON', async (type) => {
      const request = post(body(Note, { consumes: [type] })).type(type);
      expect((await request.send(JSON.stringify(note))).body.body).toEqual(note);
    });

    it('gives a string the text itself, in its charset', async () => {
      const text = body(String, { consumes: ['text/plain', 'application/json'] });
      expect((await post(text).type('text').send('"a"')).body.body).toBe('"a"');
      expect((await post(text).type('json').send('"a"')).status).toBe(earlier.length ? 400 : 200);
      const latin1 = post(text).type('text/plain; charset=latin1');
      expect((await latin1.send(Buffer.from('Zoë', 'latin1'))).body.body).toBe('Zoë');
    });
  });
});

describe('an optional body that is not sent', () => {
  it('reaches no validator, and leaves the other parts checked', async () => {
    const validators = [Validator.forInstanceOf(Note, (_, errors) => errors.reject('never'))];
    const parts = { query: { page: Integer }, body: Note };
    const client = serve((app) =>
      app.post('/', bind(parts, { optional: true, validators }), (req, res) => {
        res.json([req.query.page, typeof bound(req, Note), getBindingResult(req).hasErrors()]);
      }),
    );
    expect((await client.post('/?page=2')).body).toEqual([2, 'undefined', false]);
    expect(problemsOf(await client.post('/?page=x'))).toEqual(['page typeMismatch']);
  });
});

describe('a form that body() consumes', () => {
  it('has its files bound, and obeys the field lists', async () => {
    const type = { scan: UploadedFile, role: optional(String) };
    const binder = body(type, {
      consumes: ['multipart/form-data'],
      initBinder: (one) => one.setDisallowedFields('role'),
    });
    const client = serve((app) => app.post('/', binder, echo));
    const request = client.post('/').field('role', 'admin').attach('scan', Buffer.from('ab'), 's');
    expect((await request).body).toEqual({ scan: expect.objectContaining({ size: 2 }) });
  });
});

describe('mistakes in the options', () => {
  it.each([[[]], [['text/*']], [['json']], [['text/plain; charset=utf-8']], ['text/plain']])(
    'throws for consumes: %j',
    (consumes) => {
      expect(() => body(Note, { consumes } as never)).toThrow('must be a list of media types');
    },
  );

  it('throws where an option cannot apply', () => {
    expect(() => body([Note], { consumes: [URLENCODED] })).toThrow('needs a DTO class');
    expect(() => body(Note, { optional: 'yes' } as never)).toThrow('must be a boolean');
    expect(() => query(Note, { optional: true } as never)).toThrow('optional');
    expect(() => createBinding({ consumes: ['text/plain'] } as never)).toThrow('consumes');
  });
});
