import type { Arguments, Code, Errors } from '../errors/errors';
import { FieldError, type ObjectError, type RecordedError } from '../errors/object-error';
import { joinPaths } from '../messages/message-codes';
import type { Wording } from '../messages/resolvable';
import { wireKeyOf } from '../paths/path-keys';
import { follow, type ValueNode } from '../paths/value-node';
import { getOwn } from '../reflection/properties';
import type { Run } from '../run/run';
import { nameOfType } from '../types/queries';
import { type ErrorsScope, reportRejection } from './rejection';
import { isUnchecked } from './unchecked-fields';

const nestedPaths = new WeakMap<ErrorsView, string[]>();

/**
 * Implements {@link Errors} on the error list of a run. It has no fields or private methods, with
 * which V8 takes several times as long to construct a subclass, as every input needs.
 */
export abstract class ErrorsView implements Errors {
  /** @internal */
  abstract get run(): Run;

  /** @internal Set for the `Errors` that a validator is given. */
  get scope(): ErrorsScope | undefined {
    return undefined;
  }

  /** @internal */
  get base(): ValueNode {
    const { cursor, target, setterValues } = this.run;
    return this.scope?.base ?? { path: cursor.pathAt(0), value: target, setterValues };
  }

  /** @internal */
  get nestedPath(): string {
    return nestedPaths.get(this)?.at(-1) ?? this.scope?.nestedPath ?? '';
  }

  /** @internal */
  get derived(): readonly ValueNode[] | undefined {
    return this.scope?.derived;
  }

  /** @internal */
  locate(field: string, base: ValueNode = this.base): ValueNode {
    return follow(base, joinPaths(this.nestedPath, field));
  }

  /** @internal Reports a validator's error on `node`, whose path was followed from `start`. */
  rejectAt(start: ValueNode, node: ValueNode, wording: Wording, args?: Arguments): void {
    reportRejection(this.run, this.scope, { start, node, wording, args });
  }

  getObjectName(): string {
    return this.run.root.objectName;
  }

  reject(code: Code, second?: Arguments | string, third?: string | null): void {
    reject(this, undefined, code, second, third);
  }

  rejectValue(
    field: string | null,
    code: Code,
    third?: Arguments | string,
    last?: string | null,
  ): void {
    reject(this, field ?? '', code, third, last);
  }

  /** Adds an error that was made elsewhere. Its field is a path from the root. */
  addError(error: ObjectError): void {
    if (!error.detail) {
      const root = { path: this.run.cursor.pathAt(0), value: this.run.target };
      const { path } = follow(root, error instanceof FieldError ? error.field : '');
      const wording = { code: error.code, message: error.defaultMessage };
      error.describe({ path, origin: 'validator', wording });
    }
    this.run.report(error as RecordedError);
  }

  addAllErrors(other: Errors): void {
    for (const error of other.getAllErrors()) this.addError(error);
    const view = resultIn(other);
    if (view instanceof ErrorsView && view.run.errors.truncated) {
      this.run.errors.truncated = true;
      this.run.errors.stoppedAt = undefined;
    }
  }

  pushNestedPath(subPath: string): void {
    const pathText = joinPaths(this.nestedPath, withoutFinalDot(subPath));
    nestedPaths.set(this, [...(nestedPaths.get(this) ?? [this.nestedPath]), pathText]);
  }

  popNestedPath(): void {
    const paths = nestedPaths.get(this);
    if (!paths || paths.length === 1) {
      throw new Error('popNestedPath was called more often than pushNestedPath.');
    }
    paths.pop();
  }

  setNestedPath(pathText: string | null): void {
    nestedPaths.set(this, [withoutFinalDot(pathText ?? '')]);
  }

  getNestedPath(): string {
    return this.nestedPath && `${this.nestedPath}.`;
  }

  hasErrors(): boolean {
    return countOf(this) > 0;
  }

  getErrorCount(): number {
    return countOf(this);
  }

  getAllErrors(): ObjectError[] {
    return errorsOf(this).slice();
  }

  hasGlobalErrors(): boolean {
    return this.getGlobalErrorCount() > 0;
  }

  getGlobalErrorCount(): number {
    return this.getGlobalErrors().length;
  }

  getGlobalErrors(): ObjectError[] {
    return errorsOf(this).filter((error) => !(error instanceof FieldError));
  }

  getGlobalError(): ObjectError | undefined {
    return this.getGlobalErrors()[0];
  }

  hasFieldErrors(field?: string): boolean {
    return this.getFieldErrorCount(field) > 0 || isUnchecked(this.run, field, this);
  }

  getFieldErrorCount(field?: string): number {
    return this.getFieldErrors(field).length;
  }

  getFieldErrors(field?: string): FieldError[] {
    const all = errorsOf(this);
    if (field === undefined) return all.filter(isFieldError);
    // A validator may ask this of each element, and joining its path would copy a long map key.
    if (all.length === 0 || !this.run.errors.hasWithin(this.base.path)) return [];
    // Its length is known without copying a text. Quotes around keys at most double that of a path.
    if (this.nestedPath.length + field.length > 2 * this.run.errors.longestPath + 2) return [];
    const wanted = fromRoot(this, field);
    const prefix = wanted.endsWith('*') ? wanted.slice(0, -1) : undefined;
    const matches = (path: string): boolean =>
      prefix === undefined ? path === wanted : path.startsWith(prefix);
    // An error that was made elsewhere keeps its own spelling of the path in `field`.
    return all.filter(
      (error): error is FieldError =>
        isFieldError(error) &&
        (matches(error.field) ||
          (error.detail?.origin === 'validator' && matches(error.detail.path.field))),
    );
  }

  getFieldError(field?: string): FieldError | undefined {
    return this.getFieldErrors(field)[0];
  }

  getFieldValue(field: string): unknown {
    const { run } = this;
    const { path, value } = this.locate(field);
    const failure = run.errors.bindingErrorAt(path);
    if (failure instanceof FieldError) return failure.rejectedValue;
    if (!run.input?.isText || run.unbound?.suppressed.has(path)) return value;
    const sent = path.keys.reduce(
      (holder, key) => getOwn(holder, wireKeyOf(key)),
      run.input?.value,
    );
    return [sent].flat().every((entry) => typeof entry === 'string') ? sent : value;
  }

  getRawFieldValue(field: string): unknown {
    return this.locate(field).value;
  }

  getFieldType(field: string | null): string | undefined {
    return nameOfType(this.locate(field ?? '').path.type);
  }

  failOnError(create: (summary: string) => Error): void {
    if (this.hasErrors()) throw create(this.toString());
  }

  toString(): string {
    return [`${this.run.errorCount} errors`, ...this.run.errors.all].join('\n');
  }
}

/** The result that an exception carries. Asking for the class would put it into every bundle. */
export function resultIn(errors: Errors): Errors {
  const carrier = errors as { getBindingResult?: () => Errors };
  return (errors instanceof Error && carrier.getBindingResult?.()) || errors;
}

const isFieldError = (error: ObjectError): error is FieldError => error instanceof FieldError;

const withoutFinalDot = (pathText: string): string =>
  pathText.endsWith('.') ? pathText.slice(0, -1) : pathText;

/** A path or a prefix as errors have it: from the root, and with no quotes around keys. */
function fromRoot(view: ErrorsView, field: string): string {
  const pathText = joinPaths(joinPaths(view.base.path.field, view.nestedPath), field);
  if (!pathText.includes("'") && !pathText.includes('"')) return pathText;
  if (!/\[['"]/.test(pathText)) return pathText;
  const wildcard = /\.?\*$/.exec(pathText)?.[0] ?? '';
  return view.locate(field.replace(/\.?\*$/, '')).path.field + wildcard;
}

function reject(
  view: ErrorsView,
  field: string | undefined,
  given: Code,
  args: Arguments | string,
  message?: string | null,
): void {
  // A validator's loop goes on after the error limit, and nothing that it reports is kept.
  if (view.scope && view.run.stopped && view.run.errors.truncated) return;
  const { base } = view;
  const node = field === undefined ? base : view.locate(field, base);
  const code = given ?? '';
  if (typeof args === 'string') view.rejectAt(base, node, { code, message: args });
  else view.rejectAt(base, node, { code, message: message ?? undefined }, args);
}

function errorsOf(view: ErrorsView): readonly ObjectError[] {
  return countOf(view) === 0 ? [] : view.run.errors.all;
}

function countOf(view: ErrorsView): number {
  // A validator may read the errors so far. Any other caller would mistake them for the final ones.
  if (view.run.queue?.pending.size && !view.scope) {
    throw new Error('An async validator has not finished. Await it before reading the errors.');
  }
  return view.run.errorCount;
}
