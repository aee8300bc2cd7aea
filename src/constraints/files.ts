import { formatBytes } from '../messages/byte-size';
import type { UploadedFile } from '../types/single/uploaded-file';
import { assertCount, assertListOf } from './attribute-checks';
import { defineBuiltIn } from './define-built-in';

type CheckedFile = Pick<UploadedFile, 'mimetype' | 'size'>;

const MEDIA_TYPE = /^[\w!#$&^.+-]+\/[\w!#$&^.+-]+$/;
// RFC 6838 allows 127 characters on each side of the slash.
const MAX_MEDIA_TYPE_LENGTH = 255;
const MEDIA_RANGE = /^(?:[\w!#$&^.+-]+|\*)\/\*$/;

/**
 * The uploaded file must have at most `max` bytes. `form()` stops buffering there, and its
 * `limits.fileBytes` bounds all files together.
 * @example
 * class Profile { @FileSize({ max: 2 * 1024 * 1024 }) avatar?: UploadedFile; }
 */
export const FileSize = defineBuiltIn<CheckedFile, { max: number }>({
  name: 'FileSize',
  types: ['file'],
  otherAttributes: ['max'],
  verify: ({ max }) => assertCount('max', max),
  prepare({ max }) {
    return (file) => file.size <= max;
  },
  // OpenAPI counts the length of binary content in bytes.
  schema: ({ max }) => ({ maxLength: max }),
  messageValues: ({ max }) => ({ size: formatBytes(max) }),
});

/**
 * The media type that the client gives for the file must be one of `types`. A type may end in a
 * star, for all its subtypes. The file's content is not read.
 * @example
 * class Profile { @FileType(['image/*', 'application/pdf']) scan?: UploadedFile; }
 */
export const FileType = defineBuiltIn<CheckedFile, { types: readonly string[] }, never, ['types']>({
  name: 'FileType',
  types: ['file'],
  positional: ['types'],
  verify: ({ types }) =>
    assertListOf('types', types, 'media types such as "image/png" or "image/*"', isTypeOrRange),
  prepare({ types }) {
    const allowed = new Set(types.map(essenceOf));
    return (file) => {
      const type = essenceOf(file.mimetype);
      if (!MEDIA_TYPE.test(type)) return false;
      const range = `${type.slice(0, type.indexOf('/'))}/*`;
      return allowed.has(type) || allowed.has(range) || allowed.has('*/*');
    };
  },
  schema({ types }) {
    const choices = types.map((type) => ({ contentMediaType: essenceOf(type) }));
    return choices.length === 1 ? choices[0] : { anyOf: choices };
  },
  // Some clients label every file `application/octet-stream`, so the label explains why a photo fails.
  messageKey: (_, { mimetype }) => (isShowable(mimetype) ? 'FileType.labelled' : 'FileType'),
  messageValues: ({ types }) => ({ types: types.join(', ') }),
});

/** Whether a client's label is a media type and nothing else, so that a message can repeat it. */
function isShowable(label: string): boolean {
  return MEDIA_TYPE.test(label) && label.length <= MAX_MEDIA_TYPE_LENGTH;
}

function isTypeOrRange(given: unknown): boolean {
  const type = essenceOf(given);
  return MEDIA_TYPE.test(type) || MEDIA_RANGE.test(type);
}

/** The media type in lower case and without its parameters. */
function essenceOf(given: unknown): string {
  const [type = ''] = typeof given === 'string' ? given.split(';', 1) : [];
  return type.trim().toLowerCase();
}
