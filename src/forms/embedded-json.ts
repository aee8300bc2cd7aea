import type { Wording } from '../messages/resolvable';
import type { Position } from '../positions/position';
import { tooDeep, tooManyBytes } from '../read/binding-errors';
import { JsonNumbers } from '../read/json-numbers';
import { isDeeperThan, parseJson } from '../read/json-text';
import { innermostTypes } from '../types/queries';
import { membersOf } from '../types/shapes';
import { isUpload, type UploadedFile } from '../types/single/uploaded-file';
import type { FormConfig } from './form-fields';
import { looksLikeJson, takesJsonText } from './json-values';

/** How to get at the files of a form. */
export interface FileAccess {
  /** Gives the content of a file, or `undefined` if it is stored out of reach. */
  read(file: UploadedFile): Uint8Array | undefined;
  /** Is called for each file that a field will hold. */
  take?(file: UploadedFile): void;
  /** Whether the app's own parser has made the files, so that its converters expect them as they are. */
  readonly areFromApp?: boolean;
}

const JSON_TYPE = /[/+]json\b/i;

/**
 * A file that was sent for a field of another type. No reader takes it for an object, which would
 * bind its `size` or its `path` on the server. A converter can still read it.
 */
class MisplacedFile {
  declare readonly originalname: string;

  constructor(file: UploadedFile) {
    Object.assign(this, file);
  }

  get [Symbol.toStringTag](): string {
    return 'File';
  }

  toString(): string {
    return this.originalname;
  }

  toJSON(): string {
    return this.originalname;
  }
}

/** Reads the JSON in the values and files of one form, within the limits of a JSON body. */
export class EmbeddedJson {
  /** Set once the JSON has gone over a limit. */
  refusal: Wording | undefined;
  /** Set once there is any JSON. */
  jsonNumbers: JsonNumbers | undefined;
  readonly #limits: FormConfig['settings']['limits'];
  readonly #files: FileAccess;
  #bytesRead = 0;
  #malformedRows = 0;

  constructor(limits: FormConfig['settings']['limits'], files: FileAccess) {
    this.#limits = limits;
    this.#files = files;
  }

  /** What one string or file stands for, where the type is not a list. */
  valueAt(sent: unknown, position: Position, depth: number): unknown {
    const { type, isConverted } = position;
    const parses = !isConverted && takesJsonText(position.type);
    if (!isUpload(sent)) return parses ? this.#valueOfText(sent, position, depth) : sent;
    if (this.#files.take && (type.kind === 'file' || isConverted) && !position.isBlocked)
      this.#files.take(sent);
    if (type.kind === 'file') return sent;
    // A converter and a Json field get a JSON part as they get any other JSON in a form: as text.
    // Clients name a part that is no real file `blob`.
    const isAppFile = this.#files.areFromApp && sent.originalname !== 'blob';
    const wantsText = isConverted ? !isAppFile : type.kind === 'json';
    const takesText = wantsText && JSON_TYPE.test(sent.mimetype);
    const text = parses || takesText ? this.#textOf(sent, position) : undefined;
    if (takesText && text !== undefined) return text;
    // A client may send any member of an `anyOf` as a JSON part, a single value too.
    if (type.kind === 'anyOf' && text !== undefined && JSON_TYPE.test(sent.mimetype))
      return this.parse(text, position, depth) ?? text;
    return looksLikeJson(text)
      ? (this.parse(text, position, depth) ?? text)
      : new MisplacedFile(sent);
  }

  /** What one string or file stands for if it is JSON for a whole list, or else `undefined`. */
  listAt(sent: unknown, position: Position, depth: number): unknown {
    const isFile = isUpload(sent);
    const takesJson = isFile
      ? innermostTypes(position.type).every(({ kind }) => kind !== 'file')
      : takesJsonText(position.type);
    if (!takesJson || (!isFile && !looksLikeJson(sent)) || position.element().isConverted)
      return undefined;
    const text = isFile ? this.#textOf(sent, position) : sent;
    if (!looksLikeJson(text)) return new MisplacedFile(sent as UploadedFile);
    // Swagger UI joins the objects of a list with commas, and leaves out the brackets.
    const list = this.parse(text.trimStart().startsWith('[') ? text : `[${text}]`, position, depth);
    const mayBeString = membersOf(position.element().type).some(({ kind }) => kind === 'string');
    return list ?? (mayBeString && !isFile ? undefined : text);
  }

  /** A string stays one unless it is JSON. In an `anyOf`, a member must also have that shape. */
  #valueOfText(sent: unknown, position: Position, depth: number): unknown {
    if (!looksLikeJson(sent)) return sent;
    if (position.type.kind === 'anyOf') {
      const shape = sent.trimStart().startsWith('[') ? 'array' : 'object';
      const member = position.memberOf(shape);
      if (!member || member.isConverted) return sent;
    }
    return this.parse(sent, position, depth) ?? sent;
  }

  /** The value of JSON text that lies `depth` levels into the form, or `undefined` if it is none. */
  parse(text: string, position: Position, depth: number): unknown {
    const value = this.#parse(text, depth);
    const row = position.memberOf('array')?.element();
    if (
      !Array.isArray(value) ||
      !row ||
      !takesJsonText(row.type) ||
      row.isConverted ||
      row.memberOf('string')
    )
      return value;
    // Swagger UI sends each row that was edited as a string of JSON inside the list.
    return value.map((sent: unknown) => this.#parseRow(sent, depth + 1));
  }

  #parseRow(sent: unknown, depth: number): unknown {
    // A parse that fails is slow, and no more errors than the limit are reported.
    if (!looksLikeJson(sent) || this.#malformedRows > this.#limits.errors) return sent;
    const row = this.#parse(sent, depth);
    if (row === undefined) this.#malformedRows++;
    return row ?? sent;
  }

  #parse(text: string, depth: number): unknown {
    const value = parseJson(text);
    if (value === undefined) return undefined;
    const limit = this.#limits.depth;
    if (isDeeperThan(value, Math.max(0, limit - depth))) this.refusal ??= tooDeep(limit);
    (this.jsonNumbers ??= new JsonNumbers()).add(text, value);
    return value;
  }

  /** The text of a file, whatever type it claims: curl and an untyped `Blob` claim none. */
  #textOf(file: UploadedFile, position: Position): string | undefined {
    if (position.isBlocked) return undefined;
    const { bodyBytes } = this.#limits;
    if (this.#bytesRead + file.size > bodyBytes) {
      if (JSON_TYPE.test(file.mimetype)) this.refusal ??= tooManyBytes(bodyBytes);
      return undefined;
    }
    this.#bytesRead += file.size;
    const bytes = this.#files.read(file);
    try {
      return bytes && new TextDecoder('utf-8', { fatal: true }).decode(bytes);
    } catch {
      return undefined;
    }
  }
}
