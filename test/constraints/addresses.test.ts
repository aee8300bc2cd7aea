import { compile, Email, URL, UUID } from 'express-databinder';
import { describe, expect, it } from 'vitest';
import { dto } from '../support/dto';

const passes = (rule: unknown, value: string) =>
  !compile(dto({ value: { type: String, rules: [rule] } }))
    .bindSync({ value })
    .hasErrors();

describe('@Email', () => {
  it.each(['✅@example.com', 'a@❤.example', '"☺"@example.com', '1\u20e3@example.com'])(
    'refuses the emoji in %s',
    (address) => expect(passes(Email(), address)).toBe(false),
  );

  it('measures a label by its ASCII form', () => {
    const verdicts = [57, 58].map((count) => passes(Email(), `a@${'ü'.repeat(count)}.example`));
    expect(verdicts).toEqual([true, false]);
  });

  it.each([
    ['1::d6:192.168.0.1', true],
    ['1:2:3:4:5:6:192.168.0.1', true],
    ['1:2:3:4:5:6:7:192.168.0.1', false],
    ['1::d6:192.168.0.256', false],
    ['fe80::1%eth0', false],
    ['fe80::1%25eth0', false],
  ])('gives the IPv6 literal %s the verdict %s', (address, verdict) => {
    expect(passes(Email(), `a@[IPv6:${address}]`)).toBe(verdict);
  });

  it.each([
    ['ada@gmail.com', true],
    ['ada@пример.рф', true],
    ['ada@example.xn--p1ai', true],
    ['', true],
    ['ada@gmail', false],
    ['ada@gmail.c', false],
    ['ada@192.0.2.10', false],
    ['ada@[192.0.2.1]', false],
    ['ada@[IPv6:2001:db8::1]', false],
  ])('with requireTld, gives %j the verdict %s', (address, verdict) => {
    expect(passes(Email(), address)).toBe(true);
    expect(passes(Email({ requireTld: true }), address)).toBe(verdict);
  });
});

describe('@URL', () => {
  it.each([
    'http://300.0.0.1/',
    'http://1.2.3.4.5/',
    'http://example.09/',
    'http://exa%2Fmple.com/',
    'http://[fe80::1%25eth0]/',
  ])('refuses %s, as new URL() does', (url) => {
    expect(globalThis.URL.canParse(url)).toBe(false);
    expect(passes(URL(), url)).toBe(false);
  });

  // Node 20 refuses this label, and Node 24 takes it.
  it('agrees with the platform on a label that is bad Punycode', () => {
    const url = 'http://xn--a.com/';
    expect(passes(URL(), url)).toBe(globalThis.URL.canParse(url));
  });

  it.each([
    ['https://fonts.example/css?family=A|B', true],
    ['https://example.com/?q={a}^`b`', true],
    ['https://example.com/a|b/[c]#{d}|', true],
    ['https://example.com/{id}', false],
    ['https://a|b@example.com/', false],
    ['https://exa{mple.com/', false],
    ['https://example.com/?q=100%', false],
  ])('gives %s the verdict %s', (url, verdict) => expect(passes(URL(), url)).toBe(verdict));

  it.each([
    ['sms', 'sms:+4712345678', true],
    ['geo', 'geo:59.9,10.7', true],
    ['magnet', 'magnet:?xt=urn:btih:c12f', true],
    ['sms', 'sms:', false],
    ['redis', 'redis://', false],
    ['wss', 'wss:example.com', false],
  ])('with the protocol %s, gives %s the verdict %s', (protocol, url, verdict) => {
    expect(passes(URL({ protocol }), url)).toBe(verdict);
  });

  it.each([
    ['https://example.com', true],
    ['https://EXAMPLE.com.:8080/a', true],
    ['https://пример.рф', true],
    ['http://foo', false],
    ['http://foo./a.com', false],
    ['http://a.com@foo', false],
    ['http://.com', false],
    ['http://192.0.2.10', false],
    ['http://0xc0.0xff', false],
    ['http://[2001:db8::1]', false],
  ])('with requireTld, gives %s the verdict %s', (url, verdict) => {
    expect(passes(URL(), url)).toBe(true);
    expect(passes(URL({ requireTld: true }), url)).toBe(verdict);
  });
});

it('passes the Max UUID only with allowMax, and in the letter case that is asked for', () => {
  const max = 'ffffffff-ffff-ffff-ffff-ffffffffffff';
  const upper = UUID({ allowMax: true, letterCase: 'UPPER_CASE' });
  expect([UUID(), UUID({ allowMax: true }), upper].map((rule) => passes(rule, max))).toEqual([
    false,
    true,
    false,
  ]);
  expect(passes(upper, max.toUpperCase())).toBe(true);
});

it.each([
  () => Email({ requireTld: 'yes' as never }),
  () => URL({ requireTld: 1 as never }),
  () => UUID({ allowMax: 'no' as never }),
])('throws for a switch that is not a boolean, case %#', (declare) => {
  expect(declare).toThrow('must be true or false');
});
