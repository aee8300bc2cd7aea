import { namesKey, resolveKeys } from '../../src/errors/message-keys';
import type { ObjectError } from '../../src/errors/object-error';
import type { MessageWriter } from '../../src/messages/message-writer';
import { messageRequestOf } from '../../src/messages/resolvable';
import { BindException } from '../../src/results/binding-result';
import { ConstraintViolationException } from '../../src/results/exceptions';

/** An app may throw one exception many times, and each request has its own language. */
const resolved = new WeakSet<ObjectError>();

const needsMessages = (error: ObjectError): boolean => resolved.has(error) || namesKey(error);

/** Resolves each `{key}` in the default messages, for the app's functions that read them. */
export function resolveDefaultMessages(
  errors: readonly ObjectError[],
  writer: MessageWriter,
): void {
  for (const error of errors.filter(needsMessages)) {
    resolveKeys(error, (message) => writer.write(messageRequestOf(message)));
    resolved.add(error);
  }
}

/** The same for the errors that an exception carries. The language is chosen only if one needs it. */
export async function resolveMessagesOf(
  exception: unknown,
  getWriter: () => Promise<MessageWriter>,
): Promise<void> {
  const hasErrors =
    exception instanceof BindException || exception instanceof ConstraintViolationException;
  const errors = hasErrors ? exception.getBindingResult().run.errors.all : [];
  if (errors.some(needsMessages)) resolveDefaultMessages(errors, await getWriter());
}
