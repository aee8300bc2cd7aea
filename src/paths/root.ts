import type { MessageCodesResolver } from '../messages/message-codes';
import type { MessageSourceResolvable } from '../messages/resolvable';
import type { ValidationContext } from '../model/context';
import type { ModelView } from '../model/model-view';
import type { ValueType } from '../types/value-type';

/** The part of a request that an object is bound from. */
export type RequestPart = 'body' | 'query' | 'params' | 'headers' | 'cookies';

/** What is bound or validated. Fixed at set-up. */
export interface Root {
  readonly type: ValueType;
  /** How this binder sees each class. */
  readonly view: ModelView;
  readonly objectName: string;
  readonly codesResolver: MessageCodesResolver;
  readonly errorLimit: number;
  /** How often async rules may be called for one input. Only a request has such a limit. */
  readonly asyncLimit?: number | undefined;
  readonly part: RequestPart | undefined;
  /** Asks the binder's `messageSource`, if it has one. */
  readonly messageOf?:
    ((message: MessageSourceResolvable, context: ValidationContext) => string) | undefined;
  /** The binder's option of this name. */
  readonly requiredByDefault?: boolean | undefined;
}
