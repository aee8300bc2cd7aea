import type { Request, Response } from 'express';
import { canonicalTag } from '../../src/messages/languages';
import type { Messages } from '../../src/messages/message-source';
import type { MessageWriter } from '../../src/messages/message-writer';

/** Gives the language that the app has chosen for a request, if it has chosen one. */
export type LocaleResolver = (
  request: Request,
) => string | null | undefined | Promise<string | null | undefined>;

/** The writer for a request: the app's choice, else i18next-http-middleware's, else the header's. */
export async function writerFor(
  request: Request,
  messages: Messages,
  locale: LocaleResolver | undefined,
): Promise<MessageWriter> {
  const chosen: unknown[] = [await locale?.(request), (request as { language?: unknown }).language];
  return messages.loadWriter([
    ...chosen.filter((choice): choice is string => typeof choice === 'string' && choice !== ''),
    request.headers['accept-language'] ?? '',
  ]);
}

/** Says which language a response is in, and tells caches that it depends on the request. */
export function setLanguageHeaders(response: Response, { language }: MessageWriter): void {
  const tag = canonicalTag(language);
  if (tag) response.setHeader('Content-Language', tag);
  response.vary('Accept-Language');
}
