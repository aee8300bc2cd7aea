import type { Request } from 'express';
import { holdsKind } from '../../src/declare/class-model';
import type { UploadedFile } from '../../src/declare/field-types';
import { warnOnce } from '../../src/diagnostics/warnings';
import { formInput } from '../../src/read/form-input';
import { FormTree } from '../../src/read/form-tree';
import { trustUpload } from '../../src/read/scalars';
import type { Incoming, RawBody } from '../request-state';
import { charsetOf, hasBody, hasBoundary, mediaTypeOf } from './content-type';
import { decoderFor } from './decode';
import { bodyReader, isParsed, parsedBody } from './raw-body';
import { Refusal, refuse } from './refusal';
import type { Source } from './source';
import { parseUrlencoded } from './urlencoded';

const URLENCODED = 'application/x-www-form-urlencoded';
const MULTIPART = 'multipart/form-data';

interface Uploads {
  readonly file?: UploadedFile;
  readonly files?: UploadedFile[] | Record<string, UploadedFile[]>;
}

function addFiles(request: Request, tree: FormTree): void {
  const { file, files = [] } = request as Uploads;
  for (const upload of [file ?? [], Object.values(files).flat()].flat()) {
    trustUpload(upload);
    tree.add(upload.fieldname, upload);
  }
}

function addFields(
  incoming: Incoming,
  raw: RawBody,
  tree: FormTree,
  maxKeys: number,
): Refusal | undefined {
  if ('parsed' in raw) {
    if (typeof raw.parsed === 'string') {
      return addFields(incoming, { bytes: Buffer.from(raw.parsed) }, tree, maxKeys);
    }
    for (const [key, value] of Object.entries(raw.parsed ?? {})) tree.addParsed(key, value);
    return undefined;
  }
  const charset = charsetOf(incoming);
  // Percent-encoding needs an encoding that ASCII is a part of.
  const decoder = charset?.startsWith('utf-16') ? refuse.encoding(charset) : decoderFor(charset);
  if (decoder instanceof Refusal) return decoder;
  const text = raw.bytes.toString('latin1').replace(/^\xef\xbb\xbf/, '');
  return parseUrlencoded(text, decoder, tree, maxKeys) ? undefined : refuse.tooManyFields();
}

/** A urlencoded form, or a multipart one that multer has read. */
export const FORM_BODY: Source = {
  name: 'form',
  part: 'body',
  isText: true,
  reader(plan) {
    const { type, settings } = plan.config;
    const { bodyBytes, depth, formKeys } = settings.limits;
    const read = bodyReader(bodyBytes);
    const hasFiles = holdsKind(type, 'file');
    return (incoming, done) => {
      const finish = (raw: RawBody): void => {
        const tree = new FormTree(depth);
        const refusal = addFields(incoming, raw, tree, formKeys);
        addFiles(incoming.request, tree);
        done(refusal ?? (tree.tooDeep ? refuse.tooDeep(depth) : formInput(tree.root, type)));
      };
      const mediaType = mediaTypeOf(incoming);
      if (mediaType === URLENCODED) {
        // A form of unticked checkboxes is sent with no bytes, and is still a form.
        read(incoming, (raw, error) =>
          !raw || raw instanceof Refusal ? done(raw, error) : finish(raw),
        );
      } else if (!hasBody(incoming)) {
        done(refuse.missingBody());
      } else if (
        mediaType === MULTIPART &&
        isParsed(incoming) &&
        'parsed' in parsedBody(incoming)
      ) {
        finish(parsedBody(incoming));
      } else if (mediaType === MULTIPART && !hasBoundary(incoming)) {
        done(refuse.unreadable());
      } else {
        const lacksMulter = mediaType === MULTIPART;
        if (lacksMulter && hasFiles)
          warnOnce(plan, 'A form with files needs multer in front of form().');
        done(refuse.mediaType(hasFiles && !lacksMulter ? MULTIPART : URLENCODED));
      }
    };
  },
};
