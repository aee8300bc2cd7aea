import { FormTree } from '../../src/forms/form-tree';
import { holdsFiles } from '../../src/model/reachable';
import type { Plan } from '../../src/plan/plan';
import type { Input } from '../../src/run/input';
import type { Incoming, RawBody } from '../request-state';
import {
  bodyReader,
  type Done,
  holdsBody,
  hostBytesOf,
  isBodySent,
  isParsed,
  isUnlabelled,
  readBody,
} from './body/raw-body';
import { charsetOf, mediaTypeOf, MULTIPART, URLENCODED } from './content-type';
import { decoderFor, formDecoderFor } from './decode';
import { addFile, multerFilesOf, MultipartReader } from './multipart/multipart';
import { Refusal, refuse } from './refusal';
import type { Source } from './source';
import { treeInput } from './tree-input';
import { type UrlencodedReader, urlencodedReader } from './urlencoded';

// The start of JSON, XML or a multipart body. An encoder of forms escapes these characters.
const OTHER_FORMAT =
  /^\s*(?:(?:\[\s*)?\{\s*(?:["'}]|\w+\s*:)|<(?:\?xml|!doctype|[a-z][^&]*>)|--[^\r\n=&]*\r?\n)/i;
// Without an equals sign, only bare keys make a form. Prose, `undefined` and `[object Object]` do not.
const NO_BARE_KEY = /^[[{]|^(?:null|undefined)$|["\s\p{Cc}]/u;
// A browser fills a hidden input of this name with the charset that it sends the form in.
const CHARSET_FIELD = /(?:^|&)_charset_=([\w.:-]+)(?:&|$)/;

/** Whether a body is plainly something else, as is JSON from `curl -d` without a Content-Type. */
function isNoForm(text: string): boolean {
  if (/^\w+=/.test(text)) return false;
  if (OTHER_FORMAT.test(text)) return true;
  const equals = text.indexOf('=');
  // Control characters in the first key mean binary data.
  if (equals !== -1) return /[^\t\n\r -\uffff]/.test(text.slice(0, equals));
  return NO_BARE_KEY.test(text.trim().replace(/[\x80-\x9f\xa0]/g, ''));
}

function readUrlencoded(
  incoming: Incoming,
  bytes: Buffer,
  read: UrlencodedReader,
  plan: Plan,
): Input | Refusal {
  const charset = charsetOf(incoming);
  // Percent-encoding needs an encoding that ASCII is a part of.
  const declared = charset?.startsWith('utf-16') ? refuse.encoding(charset) : decoderFor(charset);
  if (declared instanceof Refusal) return declared;
  const hasMark = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
  const text = bytes.toString('latin1', hasMark ? 3 : 0);
  if (isNoForm(text)) return refuse.notAForm();
  const named =
    charset === undefined && text.includes('_') ? CHARSET_FIELD.exec(text)?.[1] : undefined;
  const decoder = formDecoderFor(named?.toLowerCase()) ?? declared;
  return read(text, decoder, multerFilesOf(incoming.request, plan));
}

function addParsed(parsed: unknown, tree: FormTree): Refusal | undefined {
  const entries = Object.entries(parsed ?? {});
  // `express.urlencoded()` makes a key of whatever it is given.
  if (OTHER_FORMAT.test(entries[0]?.[0] ?? '')) return refuse.notAForm();
  for (const [key, value] of entries) tree.addParsed(key, value);
  return undefined;
}

/** A urlencoded or a multipart form. */
export const FORM_BODY: Source = {
  name: 'form',
  part: 'body',
  isText: true,
  reader(plan, { optional }) {
    const { type, settings } = plan.config;
    const { bodyBytes, depth } = settings.limits;
    const multipart = new MultipartReader(plan);
    const urlencoded = urlencodedReader(plan.config, 'form');
    const expected = holdsFiles(type) ? MULTIPART : URLENCODED;

    const inputOf = (incoming: Incoming, raw: RawBody, mediaType: string): Input | Refusal => {
      if ('bytes' in raw) {
        // A form of unticked checkboxes is sent with no bytes, and is still a form.
        if (optional && raw.bytes.length === 0) return refuse.missingBody();
        return readUrlencoded(incoming, raw.bytes, urlencoded, plan);
      }
      if ('parsed' in raw && typeof raw.parsed === 'string')
        return inputOf(incoming, { bytes: Buffer.from(raw.parsed) }, mediaType);
      const tree = new FormTree(depth);
      // Multer keeps the number in `qty[7]`, and the extended `express.urlencoded()` does not.
      tree.isRenumbered = mediaType === URLENCODED;
      const refusal =
        'parts' in raw ? multipart.addParts(raw.parts, tree) : addParsed(raw.parsed, tree);
      const files = multerFilesOf(incoming.request, plan);
      for (const file of files) addFile(tree, file);
      return refusal ?? treeInput(tree, plan.config, 'form', files.length > 0);
    };

    const readMultipart = (incoming: Incoming, done: Done<RawBody>): void => {
      if (!isParsed(incoming)) return multipart.read(incoming, undefined, done);
      const { request, state } = incoming;
      const isFromMulter = holdsBody(request.body) && typeof request.body === 'object';
      const isUntouched = !state.body && !isFromMulter && multerFilesOf(request, plan).length === 0;
      const hostBytes = isUntouched ? hostBytesOf(request) : undefined;
      if (hostBytes) return multipart.read(incoming, hostBytes, done);
      readBody(incoming, bodyBytes, (raw, error) => {
        if (!raw || raw instanceof Refusal) return done(raw, error);
        if ('bytes' in raw) return multipart.read(incoming, raw.bytes, done);
        if (!('parsed' in raw) || typeof raw.parsed !== 'string') return done(raw);
        done(undefined, new Error('An earlier parser has decoded a multipart body as a string.'));
      });
    };

    return bodyReader((incoming, done) => {
      const mediaType = mediaTypeOf(incoming);
      const finish: Done<RawBody> = (raw, error) =>
        !raw || raw instanceof Refusal ? done(raw, error) : done(inputOf(incoming, raw, mediaType));
      const isSent = isBodySent(incoming, optional);
      if (!isSent && (optional || mediaType !== URLENCODED)) done(refuse.missingBody());
      else if (mediaType === URLENCODED || isUnlabelled(incoming))
        readBody(incoming, bodyBytes, finish);
      else if (mediaType === MULTIPART) readMultipart(incoming, finish);
      else done(refuse.mediaType(expected));
    });
  },
};
