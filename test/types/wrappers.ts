// Code that wraps, extends or passes around the library's functions and classes.
import express from 'express';
import {
  bind,
  BindException,
  BindingResult,
  body,
  bound,
  DataBinder,
  Field,
  type getBindingResult,
  partialOf,
  type Unchecked,
  Validator,
} from 'express-databinder';
import { expectTypeOf } from 'vitest';

class Note {
  text!: string;
}

const validator = Validator.forInstanceOf(Note, () => {});
new DataBinder(Note).getValidators().includes(validator);
export class FixedChain extends DataBinder<Note> {
  override getValidators() {
    return [validator];
  }
}

class Unprocessable extends BindException {
  constructor(...args: ConstructorParameters<typeof BindException>) {
    super(...args);
  }
}
new Unprocessable(new BindingResult(new Note()), 422);

expectTypeOf([Note].map(partialOf)).toEqualTypeOf<(new () => Partial<Note>)[]>();
// @ts-expect-error a number is no option
partialOf(Note, 1);

expectTypeOf<[object, typeof Note]>().toExtend<Parameters<typeof bound>>();
expectTypeOf<[object, typeof Note]>().toExtend<Parameters<typeof getBindingResult>>();
expectTypeOf(bound<Note>).toBeCallableWith({}, Note);

declare const bodyOptions: Parameters<typeof body>[1];
declare const bindOptions: Parameters<typeof bind>[1];
declare const flag: boolean;
express()
  .post('/', body(Note, bodyOptions), (req) => {
    expectTypeOf(req.body).toEqualTypeOf<Unchecked<Note>>();
  })
  .post('/', bind({ body: Note }, bindOptions), (req) => {
    expectTypeOf(req.body).toEqualTypeOf<Unchecked<Note>>();
  })
  .post('/', body(Note, { optional: flag }), (req) => {
    expectTypeOf(req.body).toEqualTypeOf<Note | undefined>();
  });

// A value of type `any` is not taken for an object of fields.
declare const untyped: ReturnType<typeof JSON.parse>;
export const binder: DataBinder<Note> = new DataBinder(untyped);
export const note: Note = bound({}, untyped);
export class Configured {
  @Field({ name: untyped }) text?: string;
  @Field({ required: untyped }) count?: number;
  // @ts-expect-error there is no such option
  @Field({ nmae: 'x' }) misspelled?: string;
}
