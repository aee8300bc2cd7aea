import { accessOf } from '../access/access-view';
import type { Naming } from '../access/naming';
import { getOrSet } from '../cache/get-or-set';
import { generation, Planned } from '../cache/planned';
import type { ModelView } from '../model/model-view';
import type { Adapter } from '../plan/adapter';
import type { Settings } from '../plan/options';
import { baseContextOf, withRequest } from '../plan/plan-config';
import type { Extension } from '../read/extension';
import type { ValueType } from '../types/value-type';
import { type Contract, WritePlanners } from './write-planner';
import type { Writer } from './writer';
import { writtenView } from './written-fields';

/** The options that decide what is written. */
export interface WriteOptions {
  readonly naming?: Naming | undefined;
  readonly adapter?: Adapter | undefined;
  readonly clock?: Settings['clock'];
}

/** How one response is written. */
export interface Writing {
  readonly writer: Writer;
  /** Has the write-only fields closed that this response may not show. */
  readonly view: ModelView;
}

/** How the values of a type are written. */
export interface WritePlan {
  /** Every field that a function decides about is open in it. */
  readonly view: ModelView;
  /** Gives the way to write the response to a request. It asks the type's `writeOnly` functions. */
  readonly writingFor: (request: object | undefined) => Writing;
}

const NO_ADAPTER = {};
const settingsByView = new WeakMap<
  ModelView,
  WeakMap<object, readonly [WritePlanners, WritePlanners]>
>();

/** All that write under one view share their planners, so that each class is planned once. */
function plannersFor(
  view: ModelView,
  extension: Extension | undefined,
): readonly [plain: WritePlanners, generated: WritePlanners] {
  return getOrSet(
    getOrSet(settingsByView, view, () => new WeakMap()),
    extension ?? NO_ADAPTER,
    () => {
      const settings = { view: writtenView(view, extension), extension };
      return [
        new WritePlanners({ ...settings, codegen: false }),
        new WritePlanners({ ...settings, codegen: true }),
      ];
    },
  );
}

/**
 * Plans how a type is written, and generates code for it `after` so many uses. With a contract, a
 * mistake in a declaration throws now.
 */
export function planWriting(
  type: ValueType,
  options: WriteOptions,
  after: number,
  contract?: Contract,
): WritePlan {
  const { view, viewFor } = accessOf(type, 'writeOnly', options.naming, options.adapter);
  const plan = (own: ModelView): Planned<Writing, WritePlanners> => {
    const [plain, generated] = plannersFor(own, options.adapter);
    return new Planned(
      (planners = plain) => ({ writer: planners.under(contract).writerFor(type), view: own }),
      generation(generated, after),
    );
  };
  const usual = plan(view);
  if (!viewFor) return { view, writingFor: () => usual.use() };
  const byView = new WeakMap([[view, usual]]);
  return {
    view,
    writingFor(request) {
      const own = viewFor(withRequest(baseContextOf(options as Settings), request), {});
      return getOrSet(byView, own, () => plan(own)).use();
    },
  };
}
