import type { Request } from 'express';
import { mediaTypeOf } from '../content-type';
import { syntaxErrorIn } from './json-syntax';
import { type Refusal, refuse } from '../refusal';

interface ParserError {
  readonly name?: unknown;
  readonly message?: unknown;
  readonly status?: unknown;
  readonly type?: unknown;
  readonly code?: unknown;
  readonly limit?: number;
  readonly charset?: string;
  readonly encoding?: string;
  readonly field?: string;
  /** The text that body-parser could not parse. */
  readonly body?: unknown;
}

const DECOMPRESSION_CODE = /^(?:Z_(?:DATA|BUF)_ERROR|Z_NEED_DICT|ERR__ERROR_\w+)$/;
// multer and its parser throw plain errors that only their text tells apart.
const MULTIPART_MESSAGE =
  /^(?:Request (?:aborted|closed)|Multipart: Boundary not found|Unexpected end of (?:form|file)|Malformed (?:part header|content type)|Unsupported content type: multipart\/.*)$/s;

function fromBodyParser(error: ParserError, request: Request): Refusal | undefined {
  switch (error.type) {
    case 'entity.parse.failed':
      if (!mediaTypeOf(request).endsWith('json')) return refuse.unreadable();
      return refuse.malformedJson(
        typeof error.body === 'string' ? syntaxErrorIn(error.body) : undefined,
      );
    case 'entity.too.large':
      return refuse.tooManyBytes(error.limit);
    case 'parameters.too.many':
      return refuse.tooManyFields();
    case 'querystring.parse.rangeError':
      return refuse.tooDeep();
    case 'charset.unsupported':
      return refuse.encoding(error.charset ?? error.encoding ?? '');
    case 'encoding.unsupported': {
      // With `inflate: false` it has this message. Otherwise each release takes these two codings.
      const inflates = error.message !== 'content encoding unsupported';
      return refuse.contentCoding(error.encoding ?? '', inflates ? 'gzip, deflate' : 'identity');
    }
    case 'request.aborted':
    case 'request.size.invalid':
      return refuse.unreadable();
    default:
      return DECOMPRESSION_CODE.test(String(error.code)) ? refuse.unreadable() : undefined;
  }
}

function fromMulter({ code, field }: ParserError): Refusal {
  switch (code) {
    case 'LIMIT_FILE_SIZE':
    case 'LIMIT_FIELD_VALUE':
      return field === undefined ? refuse.tooManyBytes() : refuse.fieldTooLarge(field);
    case 'LIMIT_FIELD_KEY':
      return refuse.tooManyBytes();
    case 'LIMIT_PART_COUNT':
    case 'LIMIT_FILE_COUNT':
    case 'LIMIT_FIELD_COUNT':
    case 'LIMIT_FIELD_ARRAY_INDEX':
      return refuse.tooManyFields();
    case 'LIMIT_FIELD_NESTING':
      return field === undefined ? refuse.tooDeep() : refuse.nameTooDeep(field);
    case 'LIMIT_UNEXPECTED_FILE':
      return refuse.unexpectedFile(field);
    default:
      return refuse.unreadable();
  }
}

/** The refusal for an error of body-parser or multer that the client caused, if it is one. */
export function refusalFor(thrown: unknown, request: Request): Refusal | undefined {
  if (typeof thrown !== 'object' || thrown === null) return undefined;
  const error = thrown as ParserError;
  if (error.name === 'MulterError') return fromMulter(error);
  if (typeof error.status === 'number') {
    return error.status >= 400 && error.status < 500 ? fromBodyParser(error, request) : undefined;
  }
  const isMultipart = mediaTypeOf(request).startsWith('multipart/');
  return isMultipart && MULTIPART_MESSAGE.test(String(error.message))
    ? refuse.unreadable()
    : undefined;
}
