import { getOwn } from '../declare/class';
import { warnOnce } from '../declare/mistakes';
import { nameOfType } from '../declare/value-type';
import type { Wording } from '../messages/resolvable';
import type { Errors } from './errors';
import {
  assertFieldsExist,
  follow,
  isInLeftOutField,
  type Location,
  stepsBetween,
} from './location';
import { joinPaths } from './message-codes';
import { createError, FieldError, type ObjectError, type PlacedError } from './object-error';
import { wireKeyOf } from './place';
import type { Run } from './run';

type Arguments = readonly unknown[] | null | undefined;

/** How a validator sees a run. Each call gets a view of its own, so nested paths never mix. */
export interface Viewpoint {
  /** What paths start from, and what `reject` is about. */
  readonly base: Location;
  readonly nestedPath: string;
  /** The validated objects whose errors on fields that their class leaves out are dropped. */
  readonly derived?: readonly Location[] | undefined;
  /** Set once the validator's call is over. */
  finished?: boolean;
}

/** {@link Errors}, as a view of a run. */
export class ErrorsView implements Errors {
  readonly #run: Run;
  readonly #viewpoint: Viewpoint | undefined;
  #nestedPaths: string[] | undefined;

  /** @internal */
  constructor(run: Run, viewpoint?: Viewpoint) {
    this.#run = run;
    this.#viewpoint = viewpoint;
  }

  /** @internal */
  get run(): Run {
    return this.#run;
  }

  /** @internal */
  get base(): Location {
    return this.#viewpoint?.base ?? { place: this.#run.placeAt(0), value: this.#run.target };
  }

  /** @internal */
  get nestedPath(): string {
    return this.#nestedPaths?.at(-1) ?? this.#viewpoint?.nestedPath ?? '';
  }

  /** @internal */
  get derived(): readonly Location[] | undefined {
    return this.#viewpoint?.derived;
  }

  /** @internal */
  locate(field: string, base: Location = this.base): Location {
    return follow(base, joinPaths(this.nestedPath, field));
  }

  /** @internal Reports a validator's error at a location that was reached from `start`. */
  rejectAt(start: Location, location: Location, wording: Wording, args?: Arguments): void {
    const run = this.#run;
    if (typeof wording.code !== 'string' || wording.code === '') {
      throw new TypeError("An error needs a code, as in rejectValue('name', 'name.empty').");
    }
    if (!Array.isArray(args ?? [])) {
      throw new TypeError(`The arguments of the error "${wording.code}" must be a list.`);
    }
    const { derived, finished } = this.#viewpoint ?? {};
    if (derived?.some((object) => isInLeftOutField(object, location))) return;
    assertFieldsExist(start, location);
    if (stepsBetween(start, location).some(({ value }) => run.isPlaceholder(value))) return;
    if (finished) {
      const late = `The error "${wording.code}" was reported after its validator had finished`;
      warnOnce(run.subject, `${late}, and may have been missed. Return or await the promise.`);
    }
    const detail = { place: location.place, origin: 'validator', wording } as const;
    run.add(createError(detail, location.value, args ?? undefined, wording.message));
  }

  getObjectName(): string {
    return this.#run.subject.objectName;
  }

  reject(code: string, second?: Arguments | string, third?: string): void {
    const { base } = this;
    if (typeof second === 'string') this.rejectAt(base, base, { code, message: second });
    else this.rejectAt(base, base, { code, message: third ?? undefined }, second);
  }

  rejectValue(field: string | null, code: string, third?: Arguments | string, last?: string): void {
    const { base } = this;
    const location = this.locate(field ?? '', base);
    if (typeof third === 'string') this.rejectAt(base, location, { code, message: third });
    else this.rejectAt(base, location, { code, message: last ?? undefined }, third);
  }

  /** Adds an error that was made elsewhere. Its field is a path from the root. */
  addError(error: ObjectError): void {
    if (!error.detail) {
      const root = { place: this.#run.placeAt(0), value: this.#run.target };
      const { place } = follow(root, error instanceof FieldError ? error.field : '');
      const wording = { code: error.code, message: error.defaultMessage };
      error.describe({ place, origin: 'validator', wording });
    }
    this.#run.add(error as PlacedError);
  }

  addAllErrors(other: Errors): void {
    for (const error of other.getAllErrors()) this.addError(error);
    if (other instanceof ErrorsView && other.#run.truncated) this.#run.truncated = true;
  }

  pushNestedPath(subPath: string): void {
    const path = joinPaths(this.nestedPath, subPath.replace(/\.$/, ''));
    (this.#nestedPaths ??= [this.nestedPath]).push(path);
  }

  popNestedPath(): void {
    if (!this.#nestedPaths || this.#nestedPaths.length === 1) {
      throw new Error('popNestedPath was called more often than pushNestedPath.');
    }
    this.#nestedPaths.pop();
  }

  setNestedPath(path: string | null): void {
    this.#nestedPaths = [(path ?? '').replace(/\.$/, '')];
  }

  getNestedPath(): string {
    return this.nestedPath && `${this.nestedPath}.`;
  }

  hasErrors(): boolean {
    return this.#errors.length > 0;
  }

  getErrorCount(): number {
    return this.#errors.length;
  }

  getAllErrors(): ObjectError[] {
    return this.#errors.slice();
  }

  hasGlobalErrors(): boolean {
    return this.getGlobalErrorCount() > 0;
  }

  getGlobalErrorCount(): number {
    return this.getGlobalErrors().length;
  }

  getGlobalErrors(): ObjectError[] {
    return this.#errors.filter((error) => !(error instanceof FieldError));
  }

  getGlobalError(): ObjectError | undefined {
    return this.getGlobalErrors()[0];
  }

  hasFieldErrors(field?: string): boolean {
    return this.getFieldErrorCount(field) > 0;
  }

  getFieldErrorCount(field?: string): number {
    return this.getFieldErrors(field).length;
  }

  getFieldErrors(field?: string): FieldError[] {
    const all = this.#errors.filter((error) => error instanceof FieldError);
    if (field === undefined) return all;
    const path = joinPaths(joinPaths(this.base.place.field, this.nestedPath), field);
    if (path.endsWith('*')) return all.filter((error) => error.field.startsWith(path.slice(0, -1)));
    return all.filter((error) => error.field === path);
  }

  getFieldError(field?: string): FieldError | undefined {
    return this.getFieldErrors(field)[0];
  }

  getFieldValue(field: string): unknown {
    const run = this.#run;
    const { place, value } = this.locate(field);
    const failure = run.bindingErrorAt(place);
    if (failure instanceof FieldError) return failure.rejectedValue;
    if (!run.subject.isText || run.suppressed?.has(place.field)) return value;
    const sent = place.keys.reduce(
      (holder, key) => getOwn(holder, wireKeyOf(key)),
      run.input?.value,
    );
    return [sent].flat().every((entry) => typeof entry === 'string') ? sent : value;
  }

  getRawFieldValue(field: string): unknown {
    return this.locate(field).value;
  }

  getFieldType(field: string): string | undefined {
    return nameOfType(this.locate(field).place.type);
  }

  failOnError(create: (summary: string) => Error): void {
    if (this.hasErrors()) throw create(this.toString());
  }

  toString(): string {
    return [`${this.#run.errors.length} errors`, ...this.#run.errors].join('\n');
  }

  get #errors(): readonly ObjectError[] {
    // A validator may look at the errors so far; the result's owner must not take them as final.
    if (this.#run.pending?.size && !this.#viewpoint) {
      throw new Error('An async validator has not finished. Await it before reading the errors.');
    }
    return this.#run.errors;
  }
}
