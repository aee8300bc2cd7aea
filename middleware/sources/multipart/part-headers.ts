import { parse } from 'content-type';
import { partDecoderFor } from '../decode';
import { Refusal } from '../refusal';

/** What a part's headers say. Names have one character for each byte, as their charset comes later. */
export interface PartHeaders {
  readonly name: string;
  readonly filename: string | undefined;
  /** The text of `filename*`, which names its own charset. */
  readonly decodedFilename: string | undefined;
  readonly mediaType: string;
  readonly charset: string | undefined;
  readonly transferEncoding: string;
}

type Parameters = ReadonlyMap<string, string>;

const TOKEN = "[\\w!#$%&'*+.^`|~-]+";
const HEADER_LINE = new RegExp(`^(${TOKEN}):[ \\t]*(?![ \\t])([\\t -~\\x80-\\xff]*)$`);
const MEDIA_TYPE = new RegExp(`^${TOKEN}/${TOKEN}$`);
// A label that is not even a name, such as `utf 8`, counts as none.
const CHARSET = /^[\w.:+-]+$/;
const EXTENDED_VALUE = /^([^']*)'[^']*'((?:[^%]|%[\da-f]{2})*)$/i;

const parameterWith = (quoted: string): RegExp =>
  new RegExp(`[ \\t]*;[ \\t]*(${TOKEN})=(?:"(${quoted})"|(${TOKEN}))`, 'gy');
const LITERAL_PARAMETER = parameterWith('[^"]*');
const ESCAPED_PARAMETER = parameterWith('(?:[^"\\\\]|\\\\.)*');

/** The first value of each header, by its name in lower case. */
function headersIn(head: string): Parameters | undefined {
  const headers = new Map<string, string>();
  for (const line of head.replace(/\r\n(?=[ \t])/g, '').split('\r\n')) {
    const [, name, value = ''] = HEADER_LINE.exec(line) ?? [];
    if (name === undefined) return undefined;
    if (!headers.has(name.toLowerCase())) headers.set(name.toLowerCase(), value);
  }
  return headers;
}

function parametersIn(text: string, pattern: RegExp): Parameters | undefined {
  const parameters = new Map<string, string>();
  let length = 0;
  for (const [whole, name = '', quoted, token = ''] of text.matchAll(pattern)) {
    length += whole.length;
    if (!parameters.has(name.toLowerCase())) parameters.set(name.toLowerCase(), quoted ?? token);
  }
  return text.slice(length).trim() === '' ? parameters : undefined;
}

/**
 * Browsers, fetch and curl write a quote as `%22`, and a backslash as it is. Older clients write
 * `\"` and `\\`. So backslashes are escapes only in a header that cannot be read otherwise.
 */
function dispositionOf(header: string): Parameters | undefined {
  if (!/^form-data/i.test(header)) return undefined;
  const text = header.slice('form-data'.length);
  const literal = parametersIn(text, LITERAL_PARAMETER);
  if (literal) return literal;
  const escaped = parametersIn(text, ESCAPED_PARAMETER);
  return (
    escaped &&
    new Map([...escaped].map(([name, value]) => [name, value.replace(/\\(["\\])/g, '$1')]))
  );
}

/** Reads a value as RFC 8187 has it, such as `UTF-8''bl%C3%A5.png`. */
function decodeExtended(value: string): string | undefined {
  const [, charset, encoded] = EXTENDED_VALUE.exec(value) ?? [];
  if (!charset || encoded === undefined) return undefined;
  const decoder = partDecoderFor(charset.toLowerCase());
  const bytes = encoded.replace(/%(..)/g, (_, hex: string) =>
    String.fromCharCode(Number.parseInt(hex, 16)),
  );
  return decoder instanceof Refusal ? undefined : decoder.decode(Buffer.from(bytes, 'latin1'));
}

/** Reads the header lines of a part. Gives `undefined` if they are malformed, or name no field. */
export function parsePartHeaders(head: string): PartHeaders | undefined {
  const headers = headersIn(head);
  const disposition = dispositionOf(headers?.get('content-disposition') ?? '');
  const name = disposition?.get('name');
  if (!headers || !disposition || !name) return undefined;
  const extended = disposition.get('filename*');
  const decodedFilename = extended && decodeExtended(extended);
  if (extended && decodedFilename === undefined) return undefined;
  const { type, parameters } = parse(headers.get('content-type') ?? '');
  return {
    name,
    filename: disposition.get('filename') || undefined,
    decodedFilename: decodedFilename || undefined,
    mediaType: MEDIA_TYPE.test(type) ? type : 'text/plain',
    charset: CHARSET.exec(parameters.charset?.toLowerCase() ?? '')?.[0],
    transferEncoding: headers.get('content-transfer-encoding')?.toLowerCase() ?? '7bit',
  };
}
