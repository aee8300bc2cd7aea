import { holdsKind } from '../../src/declare/class-model';
import { isExactInDouble } from '../../src/read/numbers';
import type { Input } from '../../src/run/input';
import type { Incoming, RawBody } from '../request-state';
import { charsetOf, hasBody, mediaTypeOf } from './content-type';
import { decodeJson } from './decode';
import { bodyReader, holdsBody } from './raw-body';
import { Refusal, refuse } from './refusal';
import type { Source } from './source';

const JSON_TYPE = 'application/json';
const ANY_JSON_TYPE = /^application\/(?:[^\s/]+\+)?json$/;
const MAY_BE_INEXACT = /\d[\d.]{15}|[eE]-\d{3}/;
const QUOTE_OR_NUMBER = /\\.|"|-?\d[\d.eE+-]*/g;

/** `JSON.parse` rounds silently, so only the source text shows which numbers have lost digits. */
function inexactNumbersIn(text: string): Set<number> | undefined {
  if (!MAY_BE_INEXACT.test(text)) return undefined;
  const numbers = new Set<number>();
  let inString = false;
  for (const [token] of text.matchAll(QUOTE_OR_NUMBER)) {
    if (token === '"') inString = !inString;
    else if (!inString && !isExactInDouble(token)) numbers.add(Number(token));
  }
  return numbers;
}

/** Looks at undeclared keys too, since the app may go on to log or store the body. */
function isDeeperThan(value: unknown, limit: number): boolean {
  if (typeof value !== 'object' || value === null) return false;
  if (limit === 0) return true;
  const members: unknown[] = Array.isArray(value) ? value : Object.values(value);
  for (const member of members) {
    if (typeof member === 'object' && isDeeperThan(member, limit - 1)) return true;
  }
  return false;
}

/** Text with few brackets cannot be deep, and counting them is quicker than walking the value. */
function hasMoreBracketsThan(text: string, limit: number): boolean {
  let count = 0;
  for (const bracket of ['{', '[']) {
    for (let at = text.indexOf(bracket); at !== -1; at = text.indexOf(bracket, at + 1)) {
      if (++count > limit) return true;
    }
  }
  return false;
}

function parse(text: string | Refusal, depth: number, hasDecimals: boolean): Input | Refusal {
  if (typeof text !== 'string') return text;
  if (text === '') return refuse.missingBody();
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch {
    // The parser's own message quotes the body.
    return refuse.malformedJson();
  }
  if (hasMoreBracketsThan(text, depth) && isDeeperThan(value, depth)) return refuse.tooDeep(depth);
  return { value, inexactNumbers: hasDecimals ? inexactNumbersIn(text) : undefined };
}

/** A JSON body. */
export const JSON_BODY: Source = {
  name: 'body',
  part: 'body',
  isText: false,
  reader({ config }) {
    const { bodyBytes, depth } = config.settings.limits;
    const read = bodyReader(bodyBytes);
    const hasDecimals = holdsKind(config.type, 'decimal');
    const isStructured = ['object', 'oneOf', 'list', 'map'].includes(config.type.kind);
    const inputOf = (raw: RawBody, incoming: Incoming): Input | Refusal => {
      if ('bytes' in raw)
        return parse(decodeJson(raw.bytes, charsetOf(incoming)), depth, hasDecimals);
      // `express.text()` leaves the JSON as it was sent.
      if (isStructured && typeof raw.parsed === 'string')
        return parse(raw.parsed, depth, hasDecimals);
      return isDeeperThan(raw.parsed, depth) ? refuse.tooDeep(depth) : { value: raw.parsed };
    };
    return (incoming, done) => {
      // A serverless adapter may set `req.body` without the headers that announce it.
      if (!hasBody(incoming) && !holdsBody(incoming.request.body))
        return done(refuse.missingBody());
      const isJson =
        incoming.headers['content-type'] === JSON_TYPE || ANY_JSON_TYPE.test(mediaTypeOf(incoming));
      if (!isJson) return done(refuse.mediaType(JSON_TYPE));
      read(incoming, (raw, serverError) => {
        if (!raw || raw instanceof Refusal) return done(raw, serverError);
        done(inputOf(raw, incoming));
      });
    };
  },
};
