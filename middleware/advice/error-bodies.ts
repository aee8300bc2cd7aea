import { FieldError, type RecordedError } from '../../src/errors/object-error';
import type {
  Problem,
  ProblemError,
  SpringError,
  SpringErrorBody,
} from '../../src/errors/response-bodies';
import type { MessageWriter } from '../../src/messages/message-writer';
import { isResolvable, messageRequestOf } from '../../src/messages/resolvable';
import { pointerOf, wirePathOf } from '../../src/paths/path-keys';
import type { Run } from '../../src/run/run';
import { toJsonValue } from './json-value';
import { problemMessage, reasonOf, titleOf } from './statuses';

/** All that an error response is made from. */
export interface Report {
  readonly run: Run;
  readonly status: number;
  /** The message of an exception, to show in place of the number of errors. */
  readonly detail: string | undefined;
  readonly path: string;
  readonly writer: MessageWriter;
  readonly showsValue: (error: FieldError) => boolean;
}

const JAVA_INTEGER_MAX = 2 ** 31 - 1;
const ORIGIN = /^[a-z][a-z\d+.-]*:\/\/[^/]*/i;
const NOT_IN_URI_PATH = /%(?![\da-f]{2})|[^\w!$&'()*+,./:;=@~%-]/giu;

/** The path of an error's field as the client spelled it. Empty for an object error. */
export function wireFieldOf({ detail: { sentKeys, path } }: RecordedError): string {
  return sentKeys ? wirePathOf(sentKeys) : path.wireField;
}

function rejectedValueOf(
  error: RecordedError,
  report: Report,
): { rejectedValue?: unknown } | undefined {
  if (!(error instanceof FieldError) || !report.showsValue(error)) return undefined;
  return { rejectedValue: toJsonValue(error.rejectedValue) ?? null };
}

function problemError(error: RecordedError, report: Report): ProblemError {
  const { path, sentKeys, params } = error.detail;
  const { part } = path.root;
  // Key by key, because conditional spreads would cost more than finding the error did.
  const entry = {} as ProblemError;
  if (part) entry.in = part;
  if (path.depth > 0) {
    entry.field = wireFieldOf(error);
    // A pointer leads into a part of the request, which a method's argument is not.
    if (part) entry.pointer = sentKeys ? pointerOf(sentKeys) : path.pointer;
  }
  entry.code = error.code;
  if (params) entry.params = toJsonValue(params) as Record<string, unknown>;
  entry.message = report.writer.write(messageRequestOf(error));
  return Object.assign(entry, rejectedValueOf(error, report));
}

/** A request's path as a URI reference. Clients send `|`, `^` and more that RFC 3986 does not allow. */
function instanceOf(path: string): string {
  const escaped = path.replace(ORIGIN, '').replace(NOT_IN_URI_PATH, (character) => {
    // Node gives each byte of the request line as one character.
    const bytes = Buffer.from(character, character > '\xff' ? 'utf8' : 'latin1');
    return bytes.toString('hex').toUpperCase().replace(/../g, '%$&');
  });
  // Two slashes at the start would make the first segment a host.
  return escaped.startsWith('//') ? `/.${escaped}` : escaped;
}

/** The RFC 9457 body. */
export function problemOf(report: Report): Problem {
  const { run, status, writer } = report;
  const key = run.errors.truncated ? 'detail.truncated' : 'detail';
  return {
    type: 'about:blank',
    title: titleOf(status, writer),
    status,
    instance: instanceOf(report.path),
    detail: report.detail ?? problemMessage(writer, key, { values: { count: run.errorCount } }),
    errors: run.errors.all.map((error) => problemError(error, report)),
    ...(run.errors.truncated && { truncated: true }),
  };
}

function springArgument(value: unknown): unknown {
  // JSON has no Infinity, and Spring's clients know this number as "no maximum".
  if (value === Infinity) return JAVA_INTEGER_MAX;
  if (!isResolvable(value)) return toJsonValue(value);
  const { codes, defaultMessage = null } = value;
  return {
    codes,
    arguments: toJsonValue(value.arguments) ?? null,
    defaultMessage,
    code: codes.at(-1) ?? null,
  };
}

function springError(error: RecordedError, report: Report): SpringError {
  const isField = error instanceof FieldError;
  return {
    objectName: error.objectName,
    ...(isField && { field: error.field }),
    code: error.code,
    codes: [...error.codes],
    // Those of a server error may hold its cause.
    arguments: report.status < 500 ? (error.arguments?.map(springArgument) ?? null) : null,
    defaultMessage: report.writer.write(messageRequestOf(error)),
    ...(isField && { bindingFailure: error.bindingFailure }),
    ...rejectedValueOf(error, report),
  };
}

/** Spring Boot's body. */
export function springBodyOf(report: Report): SpringErrorBody {
  const { run, status, path } = report;
  const objectName = run.errors.all[0]?.objectName ?? run.root.objectName;
  return {
    timestamp: new Date(run.context.clock()).toISOString(),
    status,
    error: reasonOf(status),
    path,
    message:
      report.detail ??
      `Validation failed for object='${objectName}'. Error count: ${run.errorCount}`,
    errors: run.errors.all.map((error) => springError(error, report)),
    ...(run.errors.truncated && { truncated: true }),
  };
}
