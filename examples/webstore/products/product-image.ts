import {
  defineConstraint,
  dtoOf,
  Field,
  FileSize,
  Integer,
  NotNull,
  Schema,
  UploadedFile,
} from 'express-databinder';

// SVG is left out because it can hold scripts.
const SIGNATURES = {
  'image/png': /^89504e470d0a1a0a/,
  'image/jpeg': /^ffd8ff/,
  'image/webp': /^52494646.{8}57454250/,
};

/** The image format that a file's first bytes show, if it is one that the store takes. */
export function mediaTypeOf({ buffer }: UploadedFile): string | undefined {
  const start = buffer.toString('hex', 0, 12);
  return Object.entries(SIGNATURES).find(([, signature]) => signature.test(start))?.[0];
}

/** Unlike `@FileType`, this does not take the client's word for what the file is. */
const ImageContent = defineConstraint({
  name: 'ImageContent',
  types: ['file'],
  isValid: (file: UploadedFile) => mediaTypeOf(file) !== undefined,
});

/** The form of an upload. */
export class ProductImage {
  @Schema({ description: 'A PNG, JPEG or WebP image of up to 1 MiB.' })
  @Field(UploadedFile)
  @NotNull()
  @FileSize({ max: 1024 * 1024 })
  @ImageContent()
  image!: UploadedFile;
}

/** The answer to an upload. */
export const ImageView = dtoOf('ImageView', { url: String, mediaType: String, size: Integer });
