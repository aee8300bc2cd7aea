// Binders of one class share their plan. What one of them is told must not reach another.
import {
  type BinderOptions,
  DataBinder,
  DefaultMessageCodesResolver,
  Field,
  group,
  Integer,
  Min,
  NotBlank,
  validateSync,
} from 'express-databinder';
import { expect, it, onTestFinished, vi } from 'vitest';
import { errorsOf } from '../support/results';

const OnUpdate = group('OnUpdate', { extends: [] });
const OFTEN = 150;

function lineClass() {
  class Line {
    @NotBlank() sku!: string;
    @Field(Integer) @Min(1) @Min(5, { groups: [OnUpdate] }) qty?: number;
  }
  return Line;
}

type Setup = (binder: DataBinder<unknown>) => void;

function outcomeOf(type: new () => object, options?: BinderOptions | string, setUp?: Setup) {
  const binder = new DataBinder<unknown>(type, options);
  setUp?.(binder);
  binder.bind({ sku: ' ', qty: '0', other: 1 });
  const result = binder.validateSync();
  return { target: { ...(result.getTarget() as object) }, errors: result.getAllErrors() };
}

it.each<[string, BinderOptions | string | undefined, Setup?]>([
  ['a name', 'row'],
  ['strict', { strict: true }],
  ['trimStrings', { trimStrings: true }],
  ['unknownFields', { unknownFields: 'reject' }],
  ['groups', { groups: [OnUpdate] }],
  ['a limit', { limits: { errors: 1 } }],
  ['a resolver', { messageCodesResolver: new DefaultMessageCodesResolver({ prefix: 'v.' }) }],
  ['a field list', undefined, (binder) => binder.setDisallowedFields('qty')],
  ['a converter', undefined, (binder) => binder.registerConverter('qty', () => 3)],
  ['no validator', undefined, (binder) => binder.replaceValidators()],
])('keeps a binder with %s apart from the others, whichever comes first', (_, options, setUp) => {
  const [usual, special] = [outcomeOf(lineClass()), outcomeOf(lineClass(), options, setUp)];
  expect(special).not.toEqual(usual);
  const Line = lineClass();
  for (let use = 0; use < OFTEN; use++) {
    expect(outcomeOf(Line, options, setUp)).toEqual(special);
    expect(outcomeOf(Line)).toEqual(usual);
  }
});

it('checks a value that was changed between binding and validating', () => {
  const Line = lineClass();
  for (let use = 0; use < OFTEN; use++) {
    const binder = new DataBinder(Line);
    binder.bind({ sku: 'a', qty: 1 });
    Object.assign(binder.getTarget(), { sku: 7, qty: 0 });
    expect(errorsOf(binder.validateSync())).toEqual(['sku NotBlank', 'qty Min']);
  }
});

it('generates no code for a few uses, or with codegen off', () => {
  const construct = vi.fn((target: FunctionConstructor, args: string[]) => new target(...args));
  vi.stubGlobal('Function', new Proxy(Function, { construct }));
  onTestFinished(() => void vi.unstubAllGlobals());
  const Line = lineClass();
  outcomeOf(Line);
  for (let use = 0; use < OFTEN; use++) {
    outcomeOf(Line, { codegen: false });
    expect(errorsOf(validateSync(new Line(), { codegen: false }))).toEqual(['sku NotBlank']);
  }
  expect(construct).not.toHaveBeenCalled();
});
