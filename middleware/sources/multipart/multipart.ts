import type { Request } from 'express';
import { warnOnce } from '../../../src/diagnostics/warnings';
import type { FormTree } from '../../../src/forms/form-tree';
import { holdsFiles } from '../../../src/model/reachable';
import type { Plan } from '../../../src/plan/plan';
import { UndecodableText } from '../../../src/read/reader';
import { ResponseStatusException } from '../../../src/results/response-status-exception';
import { trustUpload, type UploadedFile } from '../../../src/types/single/uploaded-file';
import type { Incoming } from '../../request-state';
import { announcedLength, BodyStream } from '../body/body-stream';
import { type Done, markAsRead } from '../body/raw-body';
import { boundaryOf, charsetOf } from '../content-type';
import { Refusal, refuse } from '../refusal';
import { type FilePart, MultipartParser, type Part } from './multipart-parser';
import { PartLookup } from './part-lookup';
import { MAX_BOUNDARY_LENGTH } from './part-splitter';
import { UploadShare } from './upload-share';

interface MulterRequest {
  readonly file?: UploadedFile;
  readonly files?: UploadedFile[] | Record<string, UploadedFile[]>;
}

/** Stands for a file that no field takes, so that field lists and `unknownFields` see its key. */
class DiscardedFile {
  constructor(
    readonly originalname: string,
    readonly mimetype: string,
    readonly size: number,
  ) {}

  /** Keeps readers from taking it for an object. */
  get [Symbol.toStringTag](): string {
    return 'File';
  }
}

const OTHER_PARSER =
  'form() has skipped req.file or req.files, which multer did not fill. Mount no other multipart parser before it.';

/** The files that an earlier multer has put on the request. Other middleware may use those names. */
export function multerFilesOf(request: Request, plan: Plan): UploadedFile[] {
  const { file, files } = request as MulterRequest;
  if (!file && !files) return [];
  const all = [file ?? [], Object.values(files ?? []).flat()].flat();
  const uploads = all.filter(
    (one: Partial<UploadedFile> | null) => typeof one?.fieldname === 'string',
  );
  if (uploads.length < all.length && holdsFiles(plan.config.type)) warnOnce(plan, OTHER_PARSER);
  return uploads;
}

/** Adds a file that was really received, as opposed to a client's look-alike object. */
export function addFile(tree: FormTree, file: Pick<UploadedFile, 'fieldname'>): void {
  trustUpload(file);
  tree.add(file.fieldname, file);
}

function isFile(value: Part['value']): value is FilePart {
  return typeof value === 'object' && !(value instanceof UndecodableText);
}

/** Reads the multipart forms of one route. */
export class MultipartReader {
  readonly #plan: Plan;
  #knownLookup: PartLookup | undefined;

  constructor(plan: Plan) {
    this.#plan = plan;
  }

  /** Parses the request's stream, or the bytes that a host has read from it. */
  read(incoming: Incoming, bytes: Buffer | undefined, done: Done<{ parts: Part[] }>): void {
    const boundary = boundaryOf(incoming);
    if (boundary === undefined) return done(refuse.missingBoundary());
    if (boundary.length > MAX_BOUNDARY_LENGTH) return done(refuse.malformedMultipart());
    const { request, state } = incoming;
    const { limits } = this.#plan.config.settings;
    const share = bytes ? undefined : new UploadShare(incoming, limits);
    const stream = new BodyStream<Part[]>(incoming, limits.bodyBytes, (parts) => {
      if (parts instanceof Refusal) {
        share?.release();
        if (parts.status < 500) return done(parts);
        // Not an error of the input, so no handler of binding errors may turn it into a 400.
        return done(undefined, new ResponseStatusException(parts.status, parts.wording.code));
      }
      share?.releaseAfterResponse();
      markAsRead(request);
      // A further binder parses the bytes again, as it may need files that this one discards.
      state.body = { raw: bytes ? { bytes } : { parts }, current: request.body };
      done({ parts });
    });
    const length = bytes?.length ?? announcedLength(incoming);
    const charset = charsetOf(incoming);
    const settings = { limits, lookup: this.#lookup, boundary, charset, length, share };
    stream.feed(new MultipartParser(settings, stream), bytes);
  }

  /** Adds the parts to a tree. Throws if an earlier binder has discarded a file that is needed. */
  addParts(parts: readonly Part[], tree: FormTree): Refusal | undefined {
    for (const { name, value } of parts) {
      if (isFile(value)) this.#addFilePart(value, tree);
      else if (value === undefined) tree.addEmptyFile(name);
      else tree.add(name, value);
    }
    return this.#misnamedFile(parts);
  }

  get #lookup(): PartLookup {
    return (this.#knownLookup ??= new PartLookup(this.#plan));
  }

  #addFilePart(file: FilePart, tree: FormTree): void {
    const { fieldname, originalname, mimetype, size, buffer } = file;
    const use = this.#lookup.useOf(fieldname);
    if (!use) return tree.add(fieldname, new DiscardedFile(originalname, mimetype, size));
    if (buffer.length < size && size <= use.maxBytes) {
      throw new Error(
        'An earlier form() has discarded a file that this one takes. Declare the file in the first.',
      );
    }
    addFile(tree, file);
  }

  /** Where a form is just one required file, "must have a value" would hide the wrong name. */
  #misnamedFile(parts: readonly Part[]): Refusal | undefined {
    const files = parts.filter(({ value }) => isFile(value));
    const [first] = files;
    if (!first || this.#plan.config.settings.unknownFields === 'ignore') return undefined;
    const expected = this.#lookup.soleFile;
    if (expected === undefined || files.some(({ name }) => name.startsWith(expected))) {
      return undefined;
    }
    return refuse.unexpectedFile(first.name);
  }
}
