import type { Request, Response } from 'express';
import type { FieldError } from '../../src/errors/object-error';
import type { Problem } from '../../src/errors/response-bodies';
import type { Messages } from '../../src/messages/message-source';
import { messageRequestOf } from '../../src/messages/resolvable';
import type { AdviceOptions, FormatContext } from './advice-options';
import { type Answer, resultWithMessage } from './answers';
import { resolveDefaultMessages } from './default-messages';
import { problemOf, type Report, springBodyOf } from './error-bodies';
import { setLanguageHeaders, writerFor } from './request-language';

/** Writes the response for an answer. */
export type Sender = (answer: Answer, request: Request, response: Response) => Promise<void>;

// A route that fails may already have described the body that it meant to send.
const HEADERS_OF_LOST_BODY = ['Content-Disposition', 'Content-Encoding', 'Content-Range', 'ETag'];

/** The sender for the options of an advice. */
export function senderFor(options: AdviceOptions, messages: Messages): Sender {
  const { format = 'problem', includeRejectedValue = false, locale } = options;
  const showsValue: (error: FieldError) => boolean =
    typeof includeRejectedValue === 'function' ? includeRejectedValue : () => includeRejectedValue;

  return async (answer, request, response) => {
    const writer = await writerFor(request, messages, locale);
    const { status, result = resultWithMessage(answer, request, writer) } = answer;
    const { run } = result;
    const detail = answer.result ? undefined : run.errors.all[0]?.defaultMessage;
    const [path = ''] = request.originalUrl.split('?', 1);
    const report: Report = { run, status, detail, path, writer, showsValue };
    let body: unknown = format === 'spring' ? springBodyOf(report) : problemOf(report);
    if (!answer.result) for (const name of HEADERS_OF_LOST_BODY) response.removeHeader(name);
    if (answer.headers) response.set(answer.headers);
    setLanguageHeaders(response.status(status), writer);
    const earlierType = response.getHeader('Content-Type');
    if (typeof format === 'function') {
      resolveDefaultMessages(run.errors.all, writer);
      const messageOf: FormatContext['messageOf'] = (error) =>
        writer.write(messageRequestOf(error));
      const { language } = writer;
      body = await format(body as Problem, { request, response, result, language, messageOf });
    }
    if (response.headersSent) return;
    if (body === undefined) {
      throw new TypeError("controllerAdvice's format function returned no body.");
    }
    if (response.getHeader('Content-Type') === earlierType) {
      response.type(format === 'problem' ? 'application/problem+json' : 'application/json');
    }
    response.json(body);
  };
}
