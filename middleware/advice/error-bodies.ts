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

/** All that an error response is made from. */
export interface Report {
  readonly run: Run;
  readonly status: number;
  readonly path: string;
  readonly writer: MessageWriter;
  readonly showsValue: (error: FieldError) => boolean;
}

const JAVA_INTEGER_MAX = 2 ** 31 - 1;
const REASONS: Readonly<Record<number, string>> = {
  400: 'Bad Request',
  413: 'Content Too Large',
  415: 'Unsupported Media Type',
};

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
  if (path.keys.length > 0) {
    entry.field = wireFieldOf(error);
    // A pointer leads into a part of the request, which a method's argument is not.
    if (part) entry.pointer = sentKeys ? pointerOf(sentKeys) : path.pointer;
  }
  entry.code = error.code;
  if (params) entry.params = toJsonValue(params) as Record<string, unknown>;
  entry.message = report.writer.write(messageRequestOf(error));
  return Object.assign(entry, rejectedValueOf(error, report));
}

/** The RFC 9457 body. */
export function problemOf(report: Report): Problem {
  const { run, status, writer } = report;
  // The app's texts have these under a prefix, since `detail` alone may be the label of a field.
  const text = (key: string, values?: Record<string, unknown>): string =>
    writer.write({ codes: [`Problem.${key}`], wording: { code: key, values } });
  return {
    type: 'about:blank',
    title: text(`title.${status}`),
    status,
    instance: report.path,
    detail: text(run.errors.truncated ? 'detail.truncated' : 'detail', { count: run.errorCount }),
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
    arguments: error.arguments?.map(springArgument) ?? null,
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
    error: REASONS[status] ?? 'Error',
    path,
    message: `Validation failed for object='${objectName}'. Error count: ${run.errorCount}`,
    errors: run.errors.all.map((error) => springError(error, report)),
    ...(run.errors.truncated && { truncated: true }),
  };
}
