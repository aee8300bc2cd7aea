import en from '../../locales/en.json';
import { plainMessages } from '../messages/catalog-source';
import { KEY_REFERENCE, type MessageSourceResolvable, type Wording } from '../messages/resolvable';

// The rejected value and the label, which is also argument 0, differ between the errors of one rule.
const DEPENDS_ON_ERROR = /validatedValue|field|\{[\s-]*0/;
const written = new WeakMap<Wording, string>();

/** Whether all errors with this wording have one `defaultMessage`. */
export function hasFixedMessage({ message = '', key = '' }: Wording): boolean {
  const bundled = (en as Record<string, unknown>)[key];
  const showsValue = typeof bundled === 'string' && bundled.includes('validatedValue');
  return !showsValue && !DEPENDS_ON_ERROR.test(message);
}

/** An error's `defaultMessage`: its English message, ignoring the app's own messages. */
export function defaultMessageOf(
  wording: Wording,
  label: MessageSourceResolvable,
  args: readonly unknown[] | undefined,
  value: unknown,
): string {
  const known = written.get(wording);
  if (known !== undefined) return known;
  const { message = '' } = wording;
  // Only the app's message source knows what its keys stand for.
  if (KEY_REFERENCE.test(message)) return message;
  const request = { codes: [], arguments: args, wording, label, value };
  const text = plainMessages().writerFor('en').write(request);
  if (hasFixedMessage(wording)) written.set(wording, text);
  return text;
}
