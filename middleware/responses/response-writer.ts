import { getOrSet } from '../../src/cache/get-or-set';
import { GENERATE } from '../../src/cache/planned';
import type { ModelView } from '../../src/model/model-view';
import { holdsType } from '../../src/model/reachable';
import type { Adapter } from '../../src/plan/adapter';
import type { MergedSettings } from '../../src/plan/options';
import { responseContract } from '../../src/schema/response-contract';
import { planWriting } from '../../src/serialize/type-writer';
import { WriteCursor } from '../../src/serialize/writer';
import { isOpaque, lacksFields, writtenView } from '../../src/serialize/written-fields';
import { nameOfType } from '../../src/types/queries';
import type { ValueType } from '../../src/types/value-type';
import type { ResponseOptions } from './responds';
import { planResponseCheck, type ResponseCheck } from './response-check';

/** Writes the bodies of one type. Both methods throw for a value that breaks the contract. */
export interface ResponseWriter {
  data(value: unknown, request: object, subject: () => string): unknown;
  text(value: unknown, request: object, subject: () => string): string;
}

/** `serialize` finds such a class only when it meets a value. */
function assertWritable(type: ValueType, view: ModelView, adapter: Adapter | undefined): void {
  const check = (one: ValueType): boolean => {
    if (one.kind !== 'object' || !isOpaque(one.class, adapter) || 'toJSON' in one.class.prototype)
      return false;
    throw new TypeError(`${lacksFields(one.class)}.`);
  };
  const written = writtenView(view, adapter);
  holdsType(type, check, (owner, tag) => written(owner, tag).fields.values());
}

/** Plans how a declared type is written, and throws for a mistake in its declaration. */
export function planResponse(
  type: ValueType,
  settings: MergedSettings & ResponseOptions,
): ResponseWriter {
  const contract = responseContract(settings.requiredByDefault ?? false);
  const after = settings.codegen === false ? Infinity : GENERATE.atFirstUse;
  const { writingFor, view } = planWriting(type, settings, after, contract);
  assertWritable(type, view, settings.adapter);
  const cursorFor = (subject: () => string): WriteCursor =>
    new WriteCursor(() => `${subject()}: ${nameOfType(type)}`);
  if (!settings.validateResponses) {
    return {
      data: (value, request, subject) =>
        writingFor(request).writer.data(value, cursorFor(subject), 0),
      text: (value, request, subject) =>
        writingFor(request).writer.text(value, cursorFor(subject), 0),
    };
  }
  const checks = new WeakMap([[view, planResponseCheck(type, view, settings)]]);
  const data: ResponseWriter['data'] = (value, request, subject) => {
    const writing = writingFor(request);
    const written = writing.writer.data(value, cursorFor(subject), 0);
    const plan = (): ResponseCheck => planResponseCheck(type, writing.view, settings);
    getOrSet(checks, writing.view, plan)(written, request, subject);
    return written;
  };
  return { data, text: (...given) => JSON.stringify(data(...given)) };
}
