import { JsonNumbers } from '../../src/read/json-numbers';
import { isDeeperThan } from '../../src/read/json-text';
import type { Input } from '../../src/run/input';
import { sentTypeOf } from '../../src/types/queries';
import type { Incoming, RawBody } from '../request-state';
import { syntaxErrorIn } from './body/json-syntax';
import { bodyReader, isBodySent, isUnlabelled, readBody } from './body/raw-body';
import { charsetOf, mediaTypeOf } from './content-type';
import { decodeJson, decodeText } from './decode';
import { Refusal, refuse } from './refusal';
import type { Source } from './source';

const JSON_TYPE = 'application/json';
const ANY_JSON_TYPE = /^application\/(?:[^\s/]+\+)?json$/;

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

function parse(text: string | Refusal, depth: number): Input | Refusal {
  if (typeof text !== 'string') return text;
  if (text === '') return refuse.missingBody();
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch {
    // The parser's own message quotes the body.
    return refuse.malformedJson(syntaxErrorIn(text));
  }
  if (hasMoreBracketsThan(text, depth) && isDeeperThan(value, depth)) return refuse.tooDeep(depth);
  return { value, jsonNumbers: new JsonNumbers().add(text, value) };
}

function textInput(text: string | Refusal): Input | Refusal {
  if (typeof text !== 'string') return text;
  return text === '' ? refuse.missingBody() : { value: text };
}

/** A JSON body, or a `text/*` body for a string. */
export const JSON_BODY: Source = {
  name: 'body',
  part: 'body',
  isText: false,
  reader({ config }, { optional, consumes }) {
    const { bodyBytes, depth } = config.settings.limits;
    const { kind } = sentTypeOf(config.type);
    const isStructured = ['object', 'oneOf', 'list', 'map'].includes(kind);

    const accepts = (incoming: Incoming): boolean => {
      if (consumes) return consumes.includes(mediaTypeOf(incoming));
      return (
        incoming.headers['content-type'] === JSON_TYPE || ANY_JSON_TYPE.test(mediaTypeOf(incoming))
      );
    };

    const inputOf = (raw: RawBody, incoming: Incoming): Input | Refusal => {
      const isTextType = consumes !== undefined && mediaTypeOf(incoming).startsWith('text/');
      const isText = isTextType && kind === 'string';
      if ('bytes' in raw) {
        const charset = charsetOf(incoming);
        if (isText) return textInput(decodeText(raw.bytes, charset));
        return parse(decodeJson(raw.bytes, charset), depth);
      }
      if ('parts' in raw) return refuse.mediaType(JSON_TYPE);
      // `express.text()` leaves the body as it was sent.
      if (typeof raw.parsed === 'string' && (isStructured || isTextType)) {
        return isText ? textInput(raw.parsed) : parse(raw.parsed, depth);
      }
      return isDeeperThan(raw.parsed, depth) ? refuse.tooDeep(depth) : { value: raw.parsed };
    };

    return bodyReader((incoming, done) => {
      if (!isBodySent(incoming, optional)) return done(refuse.missingBody());
      if (!accepts(incoming) && !isUnlabelled(incoming)) {
        return done(refuse.mediaType(consumes?.join(', ') ?? JSON_TYPE));
      }
      readBody(incoming, bodyBytes, (raw, serverError) => {
        if (!raw || raw instanceof Refusal) return done(raw, serverError);
        done(inputOf(raw, incoming));
      });
    });
  },
};
