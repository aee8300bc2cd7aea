import { Ajv2020 } from 'ajv/dist/2020.js';
import * as db from 'express-databinder';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { dto } from '../support/dto';

const RUNS = { seed: 20301231, numRuns: 2000 };

/** Gives the bound value, or `undefined` if there is an error. */
function readerOf(type: db.FieldType, ...rules: unknown[]) {
  const binder = db.compile(dto({ value: { type, rules } }));
  return (value: unknown) => {
    const result = binder.bindSync({ value });
    return result.hasErrors() ? undefined : result.orThrow().value;
  };
}

/** On Node 20, `URL.canParse` starts to refuse letters such as é once V8 has optimized its caller. */
function canParse(text: string) {
  try {
    return Boolean(new URL(text));
  } catch {
    return false;
  }
}

const joined = (...parts: fc.Arbitrary<string>[]) => fc.tuple(...parts).map((all) => all.join(''));
const oneOf = (...choices: string[]) => fc.constantFrom(...choices);
const digits = (width: number, max: number) =>
  fc.nat(max).map((number) => `${number}`.padStart(width, '0'));

/** Strings of which about half have one of the odd pieces put in somewhere. */
function nearly(usual: fc.Arbitrary<string>, ...odd: string[]) {
  const changed = fc.tuple(usual, fc.nat(), oneOf(...odd)).map(([text, position, piece]) => {
    const at = position % (text.length + 1);
    return text.slice(0, at) + piece + text.slice(at);
  });
  return fc.oneof(usual, changed);
}

/** Asserts that two readers agree, on samples of which a good part pass and a good part fail. */
function expectAgreement(
  samples: fc.Arbitrary<string>,
  first: (text: string) => unknown,
  second: (text: string) => unknown,
) {
  let passed = 0;
  fc.assert(
    fc.property(samples, (text) => {
      expect(first(text)).toEqual(second(text));
      if (first(text)) passed++;
    }),
    RUNS,
  );
  expect(passed).toBeGreaterThan(RUNS.numRuns / 20);
  expect(passed).toBeLessThan(RUNS.numRuns * 0.95);
}

const day = joined(digits(4, 9999), oneOf('-'), digits(2, 13), oneOf('-'), digits(2, 32));
const time = joined(digits(2, 24), oneOf(':'), digits(2, 60), oneOf(':'), digits(2, 60));
const fraction = fc.oneof(oneOf(''), joined(oneOf('.'), digits(3, 999)));
const instant = joined(day, oneOf('T'), time, fraction, oneOf('Z'));
const label = oneOf('a', 'example', 'a-b', 'a--b', 'b2', '7', 'xn--a', 'xn--p1ai', 'x'.repeat(57));
const host = joined(
  fc.array(label, { maxLength: 3 }).map((labels) => labels.map((one) => `${one}.`).join('')),
  oneOf('com', 'org', 'de', 'c', '1', '0xf'),
);

describe('the quick path and the full path', () => {
  it('read a date-time alike', () => {
    const read = readerOf(Date);
    // A leading space is trimmed, but only by the full path.
    expectAgreement(nearly(instant, '0', '.', ':', 'Z', '\n'), read, (text) => read(` ${text}`));
  });

  it.each([false, true])('agree on an email address, with requireTld %s', (requireTld) => {
    const read = readerOf(String, db.Email({ requireTld }));
    const address = joined(oneOf('ada', 'A.b', 'a+b_c-'), oneOf('@'), host);
    expectAgreement(
      nearly(address, '.', '-', '_', '@', '+', ' ', '\n', 'Q', 'x'.repeat(50)),
      (text) => read(text) !== undefined,
      // The ideographic full stop separates labels too, but only the full path knows it.
      (text) => read(text.replace(/\.(?=[^.@]*$)/, '\u3002')) !== undefined,
    );
  });

  const url = nearly(
    joined(
      oneOf('http://', 'https://'),
      host,
      oneOf('', '', ':80', ':9999', ':65536'),
      oneOf('', '/', '/a/b.html', '/%C3%a9', '?q=a&b=c?', "/~a'(b)?c=d@e#f/g", '#'),
    ),
    ...'.-_@:/?#%|{[\\ \nA0é',
  );

  it.each([{}, { requireTld: true }, { protocol: 'https' }, { protocol: 'http' }])(
    'agree on a URL, with %j',
    (attributes) => {
      const read = readerOf(String, db.URL(attributes));
      expectAgreement(
        url,
        (text) => read(text) !== undefined && canParse(text),
        // Only the full path takes a protocol in upper case.
        (text) => read(text.replace(/^h/, 'H')) !== undefined,
      );
      fc.assert(
        fc.property(url, (text) => read(text) === undefined || canParse(text)),
        RUNS,
      );
    },
  );
});

it("reads a date-time as the platform does, if the platform's calendar has the day", () => {
  expectAgreement(instant, readerOf(Date), (text) => {
    const date = new Date(text);
    return date.toJSON()?.startsWith(text.slice(0, -1)) ? date : undefined;
  });
});

describe('dates and times', () => {
  const dates = fc.date({
    min: new Date('0000-01-01T00:00Z'),
    max: new Date('9999-12-31T23:59Z'),
    noInvalidDate: true,
  });
  type Spell = (iso: string, date: Date) => unknown;
  const reorder =
    (order: string): Spell =>
    (iso) =>
      iso.replace(/(.+)-(.+)-(.+)T(..):(..):(..)\.(...)Z/, order);
  const cases: [string, db.FieldType, string | undefined, Spell, Spell][] = [
    [
      'LocalDateTime',
      db.LocalDateTime,
      undefined,
      reorder('$1-$2-$3 $4:$5'),
      reorder('$1-$2-$3T$4:$5:00'),
    ],
    ['LocalTime', db.LocalTime, undefined, reorder('$4:$5:$6,$7'), reorder('$4:$5:$6.$7')],
    ['LocalDate', db.LocalDate, 'dd/MM/yyyy', reorder('$3/$2/$1'), reorder('$1-$2-$3')],
    ['LocalTime', db.LocalTime, "H'h'm", reorder('$4h$5'), reorder('$4:$5:00')],
    ['Date', Date, 'yyyyMMddHHmmssSSS', reorder('$1$2$3$4$5$6$7'), (_, date) => date],
    ['Date', Date, 'epoch-millis', (_, date) => date.getTime(), (_, date) => date],
  ];

  it.each(cases)(
    'bind as spelled, and fit the schema: %s, case %#',
    (_, type, pattern, spell, bound) => {
      const rules = pattern ? [db.DateTimeFormat(pattern)] : [];
      const read = readerOf(type, ...rules);
      const schema = db.toJsonSchema(dto({ value: { type, rules } }));
      const fits = new Ajv2020({ strict: false }).compile(schema);
      fc.assert(
        fc.property(dates, (date) => {
          const value = spell(date.toISOString(), date);
          expect(read(value)).toEqual(bound(date.toISOString(), date));
          expect(fits({ value })).toBe(true);
          const wrong = `${String(value)}Z`;
          expect([read(wrong), fits({ value: wrong })]).toEqual([undefined, false]);
        }),
        { ...RUNS, numRuns: 200 },
      );
    },
  );
});
