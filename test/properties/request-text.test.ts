import { Readable } from 'node:stream';
import type { Request, RequestHandler, Response } from 'express';
import {
  BindException,
  body,
  bound,
  cookies,
  form,
  Json,
  mapOf,
  optional,
  UploadedFile,
} from 'express-databinder';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { multipart, MULTIPART_TYPE, part } from '../support/multipart';

const RUNS = { seed: 20261221, numRuns: 400 };
const limits = { fileBytes: 200 };

/** Runs a middleware on a stream that gives the bytes in pieces. Anything but a 4xx rejects. */
function run(binder: unknown, headers: object, bytes: Buffer | string = '', pieceSize = Infinity) {
  const all = Buffer.from(bytes);
  const pieces: Buffer[] = [];
  for (let at = 0; at < all.length; at += pieceSize) pieces.push(all.subarray(at, at + pieceSize));
  const request = Object.assign(Readable.from(pieces), {
    headers: { 'content-length': String(all.length), ...headers },
  }) as unknown as Request;
  return new Promise<{ request: Request; error?: BindException }>((resolve, reject) => {
    void (binder as RequestHandler)(request, {} as Response, (error?: unknown) => {
      if (error === undefined || error instanceof BindException) resolve({ request, error });
      else reject(error as Error);
    });
  });
}

const codeOf = (error?: BindException) => error?.getBindingResult().getAllErrors()[0]?.code;

/** The text with a few characters replaced. */
const damaged = (texts: fc.Arbitrary<string>, inserts: readonly string[]) =>
  fc
    .tuple(
      texts,
      fc.array(fc.tuple(fc.nat(), fc.nat(2), fc.constantFrom('', ...inserts)), { maxLength: 3 }),
    )
    .map(([text, edits]) =>
      edits.reduce((result, [position, length, insert]) => {
        const at = position % (result.length + 1);
        return result.slice(0, at) + insert + result.slice(at + length);
      }, text),
    );

describe('malformed JSON', () => {
  const binder = body(Json);
  const pretty = fc
    .tuple(
      fc.jsonValue({ maxDepth: 3, stringUnit: 'grapheme-ascii' }),
      fc.constantFrom('\n', '\r\n', '\r'),
    )
    .map(([value, lineEnd]) => JSON.stringify([value], null, 1).replaceAll('\n', lineEnd));
  const positionIn = async (text: string) => {
    const { error } = await run(binder, { 'content-type': 'application/json' }, text);
    const [first] = error?.getBindingResult().run.errors.all ?? [];
    return first?.detail.params;
  };

  it('has a position exactly if JSON.parse refuses it', async () => {
    const texts = damaged(pretty, [...'{}[],:"\\-+.e0 \n\t/', '\\u12', 'NaN', 'é']);
    await fc.assert(
      fc.asyncProperty(texts.filter(Boolean), async (text) => {
        const isValid = await Promise.resolve(text)
          .then(JSON.parse)
          .then(
            () => true,
            () => false,
          );
        expect((await positionIn(text)) === undefined).toBe(isValid);
      }),
      { ...RUNS, numRuns: 2000 },
    );
  });

  it('has the position of a stray character at the start of any line', async () => {
    await fc.assert(
      fc.asyncProperty(pretty, fc.nat(), async (text, choice) => {
        const starts = [...text.matchAll(/(?:\r\n?|\n)( *)/g)];
        const index = choice % starts.length;
        const { 0: lead, 1: indent = '', index: start } = starts[index]!;
        const at = start + lead.length;
        expect(await positionIn(`${text.slice(0, at)}#${text.slice(at)}`)).toEqual({
          line: index + 2,
          column: indent.length + 1,
        });
      }),
      RUNS,
    );
  });
});

describe('a multipart body', () => {
  const binder = form({ texts: optional([String]), files: optional([UploadedFile]) }, { limits });
  const content = fc
    .array(fc.constantFrom('a', 'é', '\uFFFD', '\r\n', '\r\n--', '-', '\r'), { maxLength: 8 })
    .map((pieces) => `x${pieces.join('')}`);
  const forms = fc.record({
    texts: fc.array(content, { minLength: 1, maxLength: 3 }),
    files: fc.array(content, { minLength: 1, maxLength: 3 }),
  });
  const encode = ({ texts, files }: Record<'texts' | 'files', string[]>) =>
    multipart(
      ...files.map((one) => part('files', one, 'f')),
      ...texts.map((one) => part('texts', one)),
    );
  const headers = { 'content-type': MULTIPART_TYPE };
  const pieceSize = fc.integer({ min: 1, max: 90 });

  it('binds to what was sent, wherever its chunks end', async () => {
    await fc.assert(
      fc.asyncProperty(forms, pieceSize, async (sent, size) => {
        const { request, error } = await run(binder, headers, encode(sent), size);
        expect(codeOf(error)).toBeUndefined();
        const files = (request.body.files as UploadedFile[]).map(({ buffer }) => buffer.toString());
        expect({ ...request.body, files }).toEqual(sent);
      }),
      RUNS,
    );
  });

  it('is refused wherever it is cut short', async () => {
    await fc.assert(
      fc.asyncProperty(forms, fc.nat(), pieceSize, async (sent, choice, size) => {
        const bytes = encode(sent);
        const cut = bytes.subarray(0, 1 + (choice % (bytes.length - '-\r\n'.length)));
        expect(codeOf((await run(binder, headers, cut, size)).error)).toBe('malformedBody');
      }),
      RUNS,
    );
  });

  it("is bound or refused as the client's error, however it is damaged", async () => {
    const texts = damaged(
      forms.map((sent) => encode(sent).toString()),
      [...'";=\\\0[]%', '\r\n', '\r\n\r\n', '\r\n--b', '\r\n--b\r\n', '\r\n--b--'],
    );
    await fc.assert(
      fc.asyncProperty(texts, pieceSize, async (text, size) => {
        const { error } = await run(binder, headers, text, size);
        expect([undefined, 400, 413]).toContain(error?.status);
      }),
      { ...RUNS, numRuns: 2000 },
    );
  });

  it("is bound or refused as the client's error under any Content-Type", async () => {
    const types = damaged(fc.constant(`${MULTIPART_TYPE}; charset="utf-8"`), [
      ...'";=\\ \t,é\x80\xff',
    ]);
    await fc.assert(
      fc.asyncProperty(types, async (type) => {
        const { error } = await run(
          binder,
          { 'content-type': type },
          multipart(part('texts', 'a')),
        );
        expect([undefined, 400, 415]).toContain(error?.status);
      }),
      { ...RUNS, numRuns: 1000 },
    );
  });
});

it('takes whatever URLSearchParams writes for a form', async () => {
  const binder = form(mapOf(Json));
  const pairs = fc.array(fc.tuple(fc.string({ unit: 'binary' }), fc.string()));
  await fc.assert(
    fc.asyncProperty(pairs, async (entries) => {
      const text = new URLSearchParams(entries).toString();
      const { error } = await run(
        binder,
        { 'content-type': 'application/x-www-form-urlencoded' },
        text,
      );
      expect(codeOf(error)).not.toBe('malformedBody');
    }),
    RUNS,
  );
});

it('reads a cookie as it was encoded, whatever follows it', async () => {
  const Fields = { mine: String };
  const binder = cookies(Fields);
  await fc.assert(
    fc.asyncProperty(fc.string({ unit: 'grapheme' }), fc.string(), async (mine, rest) => {
      const { request } = await run(binder, {
        cookie: `mine=${encodeURIComponent(mine)}; ${rest}`,
      });
      expect(bound(request, Fields).mine).toBe(mine);
    }),
    RUNS,
  );
});
