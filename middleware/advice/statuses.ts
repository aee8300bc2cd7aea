import { STATUS_CODES } from 'node:http';
import type { MessageWriter } from '../../src/messages/message-writer';

// Node has the names from before RFC 9110 for these.
const RENAMED: Readonly<Record<number, string>> = {
  413: 'Content Too Large',
  422: 'Unprocessable Content',
};

/** The English name of a status, such as `Not Found`. */
export function reasonOf(status: number): string {
  return RENAMED[status] ?? STATUS_CODES[status] ?? `${status < 500 ? 'Client' : 'Server'} Error`;
}

/** The name of a status as an error code, such as `notFound`. */
export function codeOf(status: number): string {
  const words = reasonOf(status).toLowerCase().replaceAll("'", '');
  return words.replace(/\W+(\w)/g, (_, letter: string) => letter.toUpperCase());
}

/** One of the messages that frame the errors, such as `title.404`. */
export function problemMessage(
  writer: MessageWriter,
  key: string,
  given: { values?: Record<string, unknown>; fallback?: string },
): string {
  // The app's messages have these under a prefix, since `detail` alone may be the label of a field.
  return writer.write({ codes: [`Problem.${key}`], wording: { code: key, ...given } });
}

/** The key that serves each status of a class that has no message of its own: `4xx` or `5xx`. */
const classOfStatus = (status: number): string => (status < 500 ? '4xx' : '5xx');

/** The title of a status. A rare one has its own name only in English. */
export function titleOf(status: number, writer: MessageWriter): string {
  const own = problemMessage(writer, `title.${status}`, { fallback: '' });
  if (own !== '') return own;
  if (/^en\b/i.test(writer.language) && status in STATUS_CODES) return reasonOf(status);
  return problemMessage(writer, `title.${classOfStatus(status)}`, {});
}

/** The general message for a status. */
export function detailOf(status: number, writer: MessageWriter): string {
  const own = problemMessage(writer, `detail.${status}`, { fallback: '' });
  return own || problemMessage(writer, `detail.${classOfStatus(status)}`, {});
}
